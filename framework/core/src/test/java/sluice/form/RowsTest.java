package sluice.form;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sluice.store.Action;

class RowsTest extends Orders {
    static final Line D = new Line("d", "dates", 4);

    @Test
    void rowsAreAddedRemovedMovedAndEditedByKey() {
        List<BigDecimal> totals = test.values(form.rows(LINES).sum(Line::quantity));
        test.dispatch(form.add(LINES, D));
        test.dispatch(form.remove(LINES, "b"));
        test.dispatch(form.move(LINES, "c", 0));
        test.dispatch(form.type(LINES.at("a", QUANTITY), "x", Notation.INTEGER));
        test.dispatch(form.type(LINES.at("a", QUANTITY), "10", Notation.INTEGER));

        assertThat(totals).extracting(BigDecimal::intValue).containsExactly(6, 10, 8, 7, 17);
        assertThat(test.get(form.value(LINES))).containsExactly(C, new Line("a", "apple", 10), D);
        assertThat(submitted().lines()).containsExactly(C, new Line("a", "apple", 10), D);
    }

    @Test
    void whatIsUndoneByHandIsNoChange() {
        test.dispatch(Action.batch(form.add(LINES, D), form.remove(LINES, "b"), form.set(LINES.at("a", SKU), "x")));
        test.dispatch(Action.batch(form.remove(LINES, "d"), form.add(LINES, B), form.set(LINES.at("a", SKU), "apple")));
        assertThat(test.get(form.isDirty())).isTrue();
        test.dispatch(form.move(LINES, "b", 1));

        assertThat(test.get(form.isDirty())).isFalse();
    }

    @Test
    void aCellARowAndTheListHaveTheirChecks() {
        test.dispatch(Action.batch(form.set(LINES.at("c", QUANTITY), -1), form.set(LINES.at("a", SKU), "eggs")));
        assertThat(messages()).isEmpty();
        assertThat(test.run(form.submit())).isCompletedWithValue(false);
        assertThat(messages())
                .containsExactly(
                        entry("lines[a].quantity", "By the half dozen"), entry("lines[c].quantity", "-1 is too few"));

        test.dispatch(form.set(LINES, List.of()));
        assertThat(messages()).containsExactly(entry("lines", "Add a line"));
    }

    @Test
    void twoPeoplesChangesToDifferentRowsMerge() {
        test.dispatch(Action.batch(form.set(LINES.at("a", QUANTITY), 5), form.add(LINES, D), form.remove(LINES, "b")));
        Line theirs = new Line("e", "eel", 1);
        push(new Line("c", "cheddar", 3), new Line("a", "apricot", 1), B, theirs);

        assertThat(test.get(form.conflicts())).isEmpty();
        assertThat(submitted().lines())
                .containsExactly(new Line("c", "cheddar", 3), new Line("a", "apricot", 5), theirs, D);
    }

    private void clash() {
        form = open(Form::blockOnConflict);
        test.dispatch(Action.batch(
                form.set(LINES.at("a", QUANTITY), 5), form.set(LINES.at("b", QUANTITY), 6), form.remove(LINES, "c")));
        push(new Line("c", "cheese", 9), new Line("a", "apple", 7));
        assertThat(test.get(form.conflicts()))
                .containsExactlyInAnyOrder(LINES.at("a", QUANTITY), LINES.row("b"), LINES.row("c"));
        assertThat(test.get(form.message(LINES.row("b")))).isEqualTo("Someone else has removed this row");
        assertThat(test.run(form.submit())).isCompletedWithValue(false);
        assertThat(test.get(form.message())).isEqualTo("Someone else has changed this record meanwhile");
    }

    @Test
    void conflictsOfCellsAndRowsBlockUntilMineAreKept() {
        clash();
        test.dispatch(form.keepMine());

        assertThat(submitted().lines()).containsExactly(new Line("a", "apple", 5), new Line("b", "bread", 6));
    }

    @Test
    void theirsCanBeTakenInstead() {
        clash();
        test.dispatch(form.takeTheirs());

        assertThat(test.get(form.value(LINES))).containsExactly(new Line("c", "cheese", 9), new Line("a", "apple", 7));
        assertThat(test.get(form.isDirty())).isFalse();
    }

    @Test
    void twoDifferentOrdersAreAConflict() {
        test.dispatch(Action.batch(form.move(LINES, "c", 0), form.add(LINES, D)));
        push(B, A, C);
        assertThat(test.get(form.conflicts())).containsExactly(LINES);
        test.dispatch(form.takeTheirs());

        assertThat(test.get(form.keys(LINES))).containsExactly("b", "a", "c", "d");
    }

    @Test
    void aServersMessageFindsTheRowThatWasSentAtItsIndexAndStaysWithIt() {
        test.dispatch(Action.batch(
                form.move(LINES, "c", 0), form.submit(), form.move(LINES, "c", 2), form.remove(LINES, "b")));
        saves.next()
                .fail(new People.Refused(Map.of(
                        "Lines[0].SKU",
                        "Sold out",
                        "lines.1.non_field_errors",
                        "Odd",
                        "lines[2].sku",
                        "Stale",
                        "lines[7].sku",
                        "Unknown",
                        "address.zip",
                        "Needed")));
        test.dispatch(form.move(LINES, "a", 1));

        assertThat(messages())
                .containsExactly(
                        entry("address", "zip: Needed"), entry("lines[c].sku", "Sold out"), entry("lines[a]", "Odd"));
        assertThat(test.get(form.message())).isEqualTo("Stale");
    }

    @Test
    void aSavedListShowsUntilItIsLoadedAgain() {
        test.dispatch(Action.batch(form.add(LINES, D), form.submit()));
        saves.next().succeed(FIRST);
        assertThat(test.get(form.keys(LINES))).containsExactly("a", "b", "c", "d");
        push(A, B, C, new Line("7", "dates", 4));

        assertThat(test.get(form.keys(LINES))).containsExactly("a", "b", "c", "7");
    }

    @Test
    void whatIsTypedIntoANewRowFollowsItToTheKeyThatTheServerGivesIt() {
        test.dispatch(Action.batch(form.add(LINES, D), form.submit(), form.set(LINES.at("d", QUANTITY), 8)));
        push(A, B, C, new Line("7", "dates", 4));
        saves.next().succeed(FIRST);

        assertThat(test.get(form.conflicts())).isEmpty();
        assertThat(submitted().lines()).containsExactly(A, B, C, new Line("7", "dates", 8));
    }

    @Test
    void aKeyPressWakesAndChecksNoOtherRow() {
        AtomicInteger work = new AtomicInteger();
        Field<Line, String> sku = SKU.check(text -> work.incrementAndGet() > 0, "never");
        FieldRows<Order, String, Line> lines = FieldRows.of(
                "lines",
                Order::lines,
                Line::id,
                FieldGroup.of(List.of(sku), (old, draft) -> new Line(old.id(), draft.get(sku), 1)));
        push(IntStream.range(0, 200).mapToObj(id -> new Line("k" + id, "x", 1)).toArray(Line[]::new));
        OpenForm<Order> open = Form.of("counted", (Integer key) -> ORDER, List.of(lines), (old, draft) -> old)
                .at(1);
        IntStream.range(0, 200)
                .forEach(id -> test.values(open.value(lines.row("k" + id)).map(row -> work.incrementAndGet())));
        work.set(0);
        List.of("y", "yz").forEach(text -> test.dispatch(open.set(lines.at("k7", sku), text)));

        assertThat(work.get()).isBetween(4, 8);
    }

    @Test
    void misuseIsNamed() {
        assertThatThrownBy(() -> LINES.at("a", SKU.optional())).hasMessageContaining("finished constant");
        assertThatThrownBy(() -> LINES.at("a", SKU).optional()).hasMessageContaining("where it is declared");
        assertThatThrownBy(() -> FieldGroup.<Line>of(List.of(SKU.secret()), (old, draft) -> old))
                .hasMessageContaining("secret");
        assertThatThrownBy(() -> Form.ofNew("x", FIRST, List.of(GREETING, GIFT), Orders::build))
                .hasMessageContaining("listed before");
        assertThatThrownBy(() -> test.dispatch(form.add(LINES, A))).hasStackTraceContaining("key a already");
        assertThatThrownBy(() -> test.dispatch(form.set(LINES.at("z", SKU), "")))
                .hasStackTraceContaining("no row");
    }

    @Test
    void aRowThatBothSidesAddUnderOneKeyIsAConflictUnlessItIsTheSame() {
        test.dispatch(form.add(LINES, new Line("e", "figs", 1)));
        test.dispatch(form.set(LINES.at("e", QUANTITY), 7));
        push(A, B, new Line("e", "figs", 7));
        assertThat(test.get(form.conflicts())).isEmpty();

        test.dispatch(form.add(LINES, new Line("d", "dates", 1)));
        push(A, B, new Line("e", "figs", 7), new Line("d", "dates", 5));
        assertThat(test.get(form.conflicts())).containsExactly(LINES.row("d"));
        test.dispatch(form.keepMine());
        assertThat(test.get(form.conflicts())).isEmpty();
        assertThat(test.get(form.value(LINES.at("d", QUANTITY)))).isOne();
    }

    @Test
    void undoBringsARemovedRowBackInItsPlaceWithWhatWasTyped() {
        test.dispatch(form.set(LINES.at("b", QUANTITY), 9));
        test.dispatch(form.remove(LINES, "b"));
        test.dispatch(form.undo());

        assertThat(test.get(form.rows(LINES))).containsExactly(A, new Line("b", "bread", 9), C);
    }
}
