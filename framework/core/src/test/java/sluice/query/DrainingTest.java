package sluice.query;

import static org.assertj.core.api.Assertions.assertThat;
import static sluice.async.None.NONE;

import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.async.Patch;
import sluice.testing.ManualWorker;
import sluice.testing.TestStore;

/** A queue of writes that succeed one by one, over data that has no keys. */
class DrainingTest {
    record Row(int id, int revision) {}

    static final Query<None, Pages<Row>> PAGED = Query.paged(
            "paged",
            5,
            (Page.Request<None> request, AsyncContext context) ->
                    Page.numbered(List.of(new Row(-request.number(), 0)), true));
    static final Query<None, List<Row>> LISTED = Query.of("listed", context -> List.of(new Row(-1, 0), new Row(-2, 0)));

    int applied;

    private static List<Row> put(List<Row> rows, Row row) {
        return new Pages<>(List.of(Page.numbered(rows, false)), false)
                .put(row, Row::id)
                .items();
    }

    private <R> int drain(Query<None, R> query, BiFunction<R, Row, R> put, List<Row> writes) {
        Function<Row, Patch> patch = row -> query.patch(NONE, all -> {
            applied++;
            return put.apply(all, row);
        });
        AsyncAction<Row, Row> save = AsyncAction.of("save", (Row row, AsyncContext context) -> row)
                .inOrder()
                .optimistic(patch)
                .updates((row, saved) -> patch.apply(saved));
        try (TestStore test = TestStore.of()) {
            ManualWorker<Row, Row> server = test.hold(save);
            test.values(query.observe(NONE));
            test.dispatch(Pages.loadMore(PAGED, NONE));
            test.dispatch(Pages.loadMore(PAGED, NONE));
            R confirmed = test.get(query.data(NONE)).orElseThrow();
            applied = 0;
            writes.forEach(row -> test.dispatch(save.with(row)));
            for (int sent = 0; sent < writes.size(); sent++) {
                Row saved = new Row(writes.get(sent).id(), 1000 + sent);
                server.next().succeed(saved);
                confirmed = put.apply(confirmed, saved);
                R replayed = confirmed;
                for (Row waiting : writes.subList(sent + 1, writes.size())) {
                    replayed = put.apply(replayed, waiting);
                }
                assertThat(test.get(query.data(NONE))).contains(replayed);
            }
            return applied;
        }
    }

    @Test
    void eachPatchIsAppliedAFewTimes() {
        List<Row> writes =
                IntStream.range(-2, 200).mapToObj(id -> new Row(id, 1)).toList();

        assertThat(drain(PAGED, (pages, row) -> pages.put(row, Row::id), writes))
                .isLessThan(8 * writes.size());
        assertThat(drain(LISTED, DrainingTest::put, writes)).isLessThan(8 * writes.size());
    }

    @Test
    void whatIsShownIsWhatAReplayGivesWhenRowsAreWrittenSeveralTimes() {
        for (int seed = 0; seed < 10; seed++) {
            Random random = new Random(seed);
            List<Row> writes = IntStream.range(0, 80)
                    .mapToObj(i -> new Row(random.nextInt(40) - 2, i))
                    .toList();

            drain(PAGED, (pages, row) -> pages.put(row, Row::id), writes);
            drain(LISTED, DrainingTest::put, writes);
        }
    }
}
