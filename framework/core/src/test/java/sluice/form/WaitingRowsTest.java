package sluice.form;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.Outbox;
import sluice.async.Writes;
import sluice.store.Action;
import sluice.store.Effect;
import sluice.testing.ManualWorker;

/** Parts whose durable writes wait. */
class WaitingRowsTest extends Orders {
    static final AsyncAction<Order, Order> QUEUE = AsyncAction.of("queue", (Order order, AsyncContext context) -> order)
            .durable();

    ManualWorker<Order, Order> writes;

    @BeforeEach
    void queue() {
        test.store().add(Writes.inMemory(), Effect.on(QUEUE.rejected(), (failed, store) -> {}));
        writes = test.hold(QUEUE);
        form = Form.of("waiting", (Integer key) -> ORDER, FIELDS, Orders::build)
                .blockOnConflict()
                .submitsTo(QUEUE)
                .at(1);
        test.values(form.canSubmit());
    }

    private List<String> overtake(Action mine, Field<Order, ?> clashing, boolean keepsMine, Line... theirs) {
        test.dispatch(Action.batch(mine, form.submit()));
        push(theirs);
        assertThat(test.get(form.conflicts())).containsExactly(clashing);
        test.dispatch(form.set(CUSTOMER, "Bob"));
        assertThat(test.run(form.submit())).isCompletedWithValue(false);
        test.dispatch(keepsMine ? form.keepMine() : form.takeTheirs());
        assertThat(test.get(form.canSubmit())).isTrue();
        return test.get(form.keys(LINES));
    }

    @ParameterizedTest
    @CsvSource({"true,abc", "false,bc"})
    void anEditedRowThatSomeoneDeletesIsAConflict(boolean keepsMine, String keys) {
        assertThat(String.join("", overtake(form.set(LINES.at("a", QUANTITY), 5), LINES.row("a"), keepsMine, B, C)))
                .isEqualTo(keys);
    }

    @ParameterizedTest
    @CsvSource({"true,bc", "false,abc"})
    void aRemovedRowThatSomeoneChangesIsAConflict(boolean keepsMine, String keys) {
        assertThat(String.join(
                        "",
                        overtake(form.remove(LINES, "a"), LINES.row("a"), keepsMine, new Line("a", "apple", 9), B, C)))
                .isEqualTo(keys);
    }

    @ParameterizedTest
    @CsvSource({"true,cab", "false,bac"})
    void anotherOrderIsAConflict(boolean keepsMine, String keys) {
        assertThat(String.join("", overtake(form.move(LINES, "c", 0), LINES, keepsMine, B, A, C)))
                .isEqualTo(keys);
    }

    @Test
    void aLaterWriteOfAFieldThatNoLongerAppliesComesBack() {
        test.dispatch(Action.batch(form.set(GIFT, true), form.set(GREETING, "one"), form.submit()));
        test.dispatch(Action.batch(form.set(GREETING, "two"), form.submit()));
        writes.next().fail(new IllegalArgumentException("No"));

        assertThat(test.get(form.value(GREETING))).isEqualTo("two");
        assertThat(test.get(Outbox.waiting())).isZero();
    }
}
