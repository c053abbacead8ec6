package sluice.query;

import static org.assertj.core.api.Assertions.assertThat;
import static sluice.async.None.NONE;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.async.AsyncAction;
import sluice.async.None;
import sluice.collection.Entities;
import sluice.store.Effect;
import sluice.testing.ManualWorker;
import sluice.testing.TestStore;

/** The shortcuts for long queues show what replaying every patch would. */
class LongQueueTest {
    record Row(int id, int value, boolean saved) {}

    static final Entities<Integer, Row> EMPTY = Entities.keyedBy(Row::id);
    static final Query<None, Entities<Integer, Row>> ROWS = Query.of("rows", (none, context) -> EMPTY);
    static final AsyncAction<Row, Row> PUT = AsyncAction.<Row, Row>of("put", (row, context) -> row)
            .optimistic(row -> ROWS.patch(NONE, all -> all.put(row)))
            .updates((row, saved) -> ROWS.patch(NONE, all -> all.put(saved)));

    @ParameterizedTest
    @ValueSource(ints = {3, 30, 3000})
    void writesEndInAnyOrderAndWay(int keys) {
        for (int seed = 0; seed < 10; seed++) {
            Random random = new Random(seed);
            try (TestStore test = TestStore.of(Effect.on(PUT.rejected(), (failed, store) -> {}))) {
                ManualWorker<Row, Row> server = test.hold(PUT);
                test.dispatch(ROWS.setData(NONE, EMPTY));
                List<Optional<Entities<Integer, Row>>> shown = test.values(ROWS.data(NONE));
                List<Row> expected = new ArrayList<>();
                for (int step = 0; step < 160; step++) {
                    List<ManualWorker<Row, Row>.Call> open = server.calls().stream()
                            .filter(call -> call.isOpen())
                            .toList();
                    if (step < 40 || open.isEmpty() || random.nextInt(3) == 0) {
                        expected.add(new Row(random.nextInt(keys), step, false));
                        test.dispatch(PUT.with(expected.get(expected.size() - 1)));
                    } else {
                        ManualWorker<Row, Row>.Call call =
                                open.get(random.nextBoolean() ? 0 : random.nextInt(open.size()));
                        Row row = call.argument();
                        if (random.nextInt(4) == 0) {
                            expected.remove(row);
                            call.fail(new IllegalStateException());
                        } else {
                            expected.set(expected.indexOf(row), new Row(row.id, row.value, true));
                            call.succeed(new Row(row.id, row.value, true));
                        }
                    }
                    assertThat(shown.get(shown.size() - 1).orElseThrow())
                            .as("seed %d, step %d", seed, step)
                            .containsExactlyElementsOf(EMPTY.putAll(expected));
                }
            }
        }
    }
}
