package sluice.persist;

import static org.assertj.core.api.Assertions.assertThat;
import static sluice.persist.BackEnd.savingIn;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sluice.form.Field;
import sluice.form.Form;
import sluice.form.OpenForm;
import sluice.records.Records;
import sluice.records.testing.TestClient;
import sluice.records.testing.TestServer;
import sluice.testing.TestStore;

/** Two changes that are each right may be wrong together. */
class MergedChecksTest {
    record Stay(int id, int from, int to, String note) {}

    static final Field<Stay, Integer> FROM = Field.of("from", Stay::from);
    static final Field<Stay, Integer> TO = Field.of("to", Stay::to);
    static final Field<Stay, String> NOTE = Field.of("note", Stay::note).required();

    @TempDir
    Path folder;

    Records<Integer, Stay> stays = table();
    TestServer<Integer, Stay> server = TestServer.of(stays);
    TestClient<Integer, Stay> line;
    TestStore test;
    OpenForm<Stay> form;

    static Records<Integer, Stay> table() {
        return Records.of("stays", Stay.class, Stay::id, Desk.<Integer, Stay>nowhere());
    }

    private Form<Integer, Stay> plain() {
        return stays.form(
                "edit",
                List.of(FROM, TO, NOTE),
                (old, draft) -> new Stay(old.id, draft.get(FROM), draft.get(TO), draft.get(NOTE)));
    }

    private void openOffline(Form<Integer, Stay> declared) {
        server.put(new Stay(1, 1, 10, "a"));
        form = declared.at(1);
        launch();
        test.values(form.isDirty());
        line.setOnline(false);
    }

    private void openOffline() {
        openOffline(plain().check(FROM, TO, (from, to) -> from <= to, "It ends too early"));
    }

    private void launch() {
        line = server.client();
        test = TestStore.of(line, savingIn(folder).records(stays).build());
    }

    private void restartOnlineWith(Stay theirs) {
        test.close();
        server.put(theirs);
        launch();
    }

    private void submit(Field<Stay, Integer> field, int value) {
        test.dispatch(form.set(field, value));
        assertThat(test.run(form.submit())).isCompletedWithValue(true);
    }

    @AfterEach
    void close() {
        test.close();
    }

    @Test
    void anEditThatBreaksACheckOnceMergedComesBackAfterARestart() {
        openOffline();
        submit(FROM, 8);
        restartOnlineWith(new Stay(1, 1, 5, "a"));
        test.dispatch(stays.retry(1));

        assertThat(server.rows()).containsExactly(new Stay(1, 1, 5, "a"));
        assertThat(test.get(form.message())).contains("Check it");
        assertThat(test.get(form.message(TO))).isEqualTo("It ends too early");
        submit(TO, 9);
        assertThat(server.rows()).containsExactly(new Stay(1, 8, 9, "a"));
    }

    @Test
    void oneThatStillPassesIsMergedWhateverTheOtherSideHasGotWrong() {
        openOffline();
        submit(FROM, 8);
        restartOnlineWith(new Stay(1, 1, 9, ""));

        assertThat(server.rows()).containsExactly(new Stay(1, 8, 9, ""));
    }

    @Test
    void oneThatReliedOnARefusedEditIsNotSent() {
        openOffline();
        server.refuse(stay -> stay.to > 15, "Too long");
        submit(TO, 20);
        submit(FROM, 12);
        restartOnlineWith(new Stay(1, 1, 10, "a"));

        assertThat(server.rows()).containsExactly(new Stay(1, 1, 10, "a"));
        assertThat(List.of(test.get(form.value(FROM)), test.get(form.value(TO))))
                .containsExactly(12, 20);
    }

    @Test
    void keepingMineInTheTableDoesNotGetAroundTheChecks() {
        openOffline();
        submit(FROM, 8);
        restartOnlineWith(new Stay(1, 2, 5, "a"));
        test.dispatch(stays.keepMine(1));

        assertThat(server.rows()).containsExactly(new Stay(1, 2, 5, "a"));
        assertThat(test.get(form.message(TO))).isEqualTo("It ends too early");
    }

    @Test
    void aSlowCheckHoldsAnEditBackOnlyIfWhatItReadsHasChanged() {
        openOffline(plain().checkSlowly(List.of(FROM, TO), (draft, context) -> true, "It is booked"));
        submit(FROM, 2);
        restartOnlineWith(new Stay(1, 1, 10, "b"));
        assertThat(server.rows()).containsExactly(new Stay(1, 2, 10, "b"));

        test.values(form.isDirty());
        line.setOnline(false);
        submit(FROM, 3);
        restartOnlineWith(new Stay(1, 2, 11, "b"));
        assertThat(server.rows()).containsExactly(new Stay(1, 2, 11, "b"));
        assertThat(test.run(form.submit())).isCompletedWithValue(true);
        assertThat(server.rows()).containsExactly(new Stay(1, 3, 11, "b"));
    }

    @Test
    void withoutItsFormAMergedEditWaitsForTheUser() {
        openOffline();
        submit(FROM, 8);
        stays = table();
        server = TestServer.of(stays);
        restartOnlineWith(new Stay(1, 1, 9, "a"));

        assertThat(server.rows()).containsExactly(new Stay(1, 1, 9, "a"));
        assertThat(test.get(stays.unsaved()).size()).isOne();
    }

    @Test
    void aHeldEditKeepsItsChecksInsideACorrection() {
        openOffline();
        test.dispatch(form.set(NOTE, "b"));
        submit(FROM, 8);
        restartOnlineWith(new Stay(1, 1, 5, "a"));
        test.dispatch(stays.update(1, stay -> new Stay(1, stay.from, stay.to, "c")));

        assertThat(server.rows()).containsExactly(new Stay(1, 1, 5, "a"));
    }

    @Test
    void aSlowCheckCountsBehindAnotherOfTheSameField() {
        openOffline(plain().checkSlowly(List.of(TO), (draft, context) -> true, "It is closed")
                .checkSlowly(List.of(FROM, TO), (draft, context) -> true, "It is booked"));
        submit(FROM, 8);
        restartOnlineWith(new Stay(1, 1, 5, "a"));

        assertThat(server.rows()).containsExactly(new Stay(1, 1, 5, "a"));
    }

    @Test
    void aCheckCountsAlthoughTheOtherSideHasBrokenItToo() {
        openOffline();
        submit(FROM, 8);
        restartOnlineWith(new Stay(1, 1, 0, "a"));

        assertThat(server.rows()).containsExactly(new Stay(1, 1, 0, "a"));
    }
}
