package sluice.persist;

import static org.assertj.core.api.Assertions.assertThat;
import static sluice.persist.BackEnd.savingIn;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sluice.async.Session;
import sluice.form.Field;
import sluice.form.FieldGroup;
import sluice.form.FieldRows;
import sluice.form.Form;
import sluice.form.Language;
import sluice.form.Notation;
import sluice.form.OpenForm;
import sluice.records.Records;
import sluice.records.testing.TestClient;
import sluice.records.testing.TestServer;
import sluice.store.Action;
import sluice.testing.TestStore;

/** Drafts with nested records and rows, on a table. */
class SavedPartsTest {
    record Range<T>(T from, T to) {}

    record Line(String id, String sku, int count) {}

    record Order(int id, Optional<Range<LocalDate>> stay, List<Line> lines) {
        Order with(Line... others) {
            return new Order(id, stay, List.of(others));
        }
    }

    static final Path SAMPLE = Path.of("../json/src/test/resources/samples/forms-format-2/drafts.orders%2Fforms.json");
    static final Line A = new Line("a", "apple", 1);
    static final Line B = new Line("b", "bread", 1);
    static final Field<Range<LocalDate>, LocalDate> FROM = Field.of("from", Range::from);
    static final Field<Range<LocalDate>, LocalDate> TO = Field.of("to", Range::to);
    static final Field<Order, Range<LocalDate>> STAY = Field.ofOptional("stay", Order::stay)
            .madeOf(FieldGroup.of(List.of(FROM, TO), (old, draft) -> new Range<>(draft.get(FROM), draft.get(TO))));
    static final Field<Line, Integer> COUNT = Field.of("count", Line::count);
    static final FieldRows<Order, String, Line> LINES = FieldRows.of(
            "lines",
            Order::lines,
            Line::id,
            FieldGroup.of(List.of(COUNT), (old, draft) -> new Line(old.id, old.sku, draft.get(COUNT))));
    static final Records<Integer, Order> ORDERS =
            Records.of("orders", Order.class, Order::id, Desk.<Integer, Order>nowhere());
    static final Form<Integer, Order> EDIT = ORDERS.form(
            "edit", List.of(STAY, LINES), (old, draft) -> new Order(old.id, draft.optional(STAY), draft.get(LINES)));

    @TempDir
    Path folder;

    final TestServer<Integer, Order> server = TestServer.of(ORDERS);
    final Order first = server.put(new Order(1, Optional.empty(), List.of(A, B)));
    final OpenForm<Order> form = EDIT.at(1);
    TestClient<Integer, Order> line;

    private TestStore launch() {
        line = server.client();
        TestStore test = TestStore.of(
                line, Language.of(Locale.UK), savingIn(folder).records(ORDERS).build());
        test.dispatch(Session.begin("ann"));
        test.values(form.isDirty());
        return test;
    }

    private void enterTheDraftAndExpire() {
        try (TestStore test = launch()) {
            test.dispatch(Action.batch(
                    form.set(STAY.at(FROM), LocalDate.EPOCH),
                    form.add(LINES, new Line("c]", "cheese", 1)),
                    form.move(LINES, "c]", 0),
                    form.remove(LINES, "b"),
                    form.type(LINES.at("a", COUNT), "2x", Notation.INTEGER),
                    Session.end(new IOException("expired"))));
        }
    }

    private void assertTheDraft() {
        try (TestStore test = launch()) {
            assertThat(test.get(form.value(STAY.at(FROM)))).isEqualTo(LocalDate.EPOCH);
            assertThat(test.get(form.keys(LINES))).containsExactly("c]", "a");
            assertThat(test.get(form.text(LINES.at("a", COUNT), Notation.INTEGER)))
                    .isEqualTo("2x");
        }
    }

    @Test
    void aGenericRecordAndRowsOutlastARestart() {
        enterTheDraftAndExpire();
        assertTheDraft();
    }

    @Tag(BackEnd.FILES)
    @Test
    void theFileIsThatOfTheSample() {
        enterTheDraftAndExpire();
        assertThat(folder.resolve(SAMPLE.getFileName())).hasSameTextualContentAs(SAMPLE);
    }

    @Test
    void theSampleOpens() throws IOException {
        Files.copy(SAMPLE, folder.resolve(SAMPLE.getFileName()));
        assertTheDraft();
    }

    private void offline(Line... theirs) {
        try (TestStore test = launch()) {
            line.setOnline(false);
            test.dispatch(Action.batch(
                    form.set(LINES.at("a", COUNT), 5), form.add(LINES, new Line("c", "cheese", 1)), form.submit()));
        }
        server.put(first.with(theirs));
    }

    @Test
    void changesToDifferentRowsMergeWithoutTheFormAfterARestart() {
        offline(A, new Line("b", "bread", 7), new Line("d", "dates", 1));
        TestStore.of(
                        server.client(),
                        savingIn(folder).records(ORDERS).build(),
                        setup -> setup.store().dispatch(Session.begin("ann")))
                .close();

        assertThat(server.rows().get(0).lines)
                .extracting(one -> one.id + one.count)
                .containsExactly("a5", "b7", "d1", "c1");
    }

    @Test
    void aChangeOfTheSameRowComesBackAsAConflictOfItsCell() {
        offline(new Line("a", "apple", 9), B);
        try (TestStore test = launch()) {
            assertThat(test.get(form.conflicts())).containsExactly(LINES.at("a", COUNT));
            test.dispatch(Action.batch(form.takeTheirs(), form.submit()));
        }

        assertThat(server.rows().get(0).lines)
                .extracting(one -> one.id + one.count)
                .containsExactly("a9", "b1", "c1");
    }

    @Test
    void aRowThatMayBeTheUsersOwnUnderAnotherIdIsNotAddedAgainUnasked() {
        offline(new Line("a", "apple", 5), B, new Line("17", "Cheese", 1));
        launch().close();

        assertThat(server.rows().get(0).lines).hasSize(3);
    }
}
