package sluice.query;

import static org.assertj.core.api.Assertions.assertThat;
import static sluice.async.None.NONE;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import sluice.async.AsyncAction;
import sluice.async.None;
import sluice.store.Action;
import sluice.testing.TestStore;

class PagesTest {
    final List<String> requests = new ArrayList<>();
    final AtomicInteger shift = new AtomicInteger();
    CompletableFuture<None> gate = CompletableFuture.completedFuture(NONE);
    final TestStore test = TestStore.of();

    private Query<None, Pages<Integer>> numbers(int mostPages) {
        return Query.paged("numbers", mostPages, (request, context) -> {
            int from = request.cursor().map(Integer::parseInt).orElse(shift.get());
            requests.add(request.number() + "@" + from);
            context.await(gate);
            return Page.withCursor(List.of(from, from + 1), from < 4 ? String.valueOf(from + 2) : null);
        });
    }

    @AfterEach
    void close() {
        test.close();
    }

    @Test
    void pagesAreAddedUntilTheServerOrTheLimitEndsThem() {
        Query<None, Pages<Integer>> query = numbers(10);
        IntStream.range(0, 5).forEach(i -> test.dispatch(Pages.loadMore(query, NONE)));
        assertThat(test.get(query.data(NONE)).orElseThrow()).containsExactly(0, 1, 2, 3, 4, 5);
        assertThat(requests).containsExactly("1@0", "2@2", "3@4");
        try (TestStore other = TestStore.of()) {
            Query<None, Pages<Integer>> limited = numbers(2);
            IntStream.range(0, 5).forEach(i -> other.dispatch(Pages.loadMore(limited, NONE)));
            assertThat(other.get(limited.data(NONE)).orElseThrow())
                    .containsExactly(0, 1, 2, 3)
                    .matches(pages -> !((Pages<?>) pages).hasMore());
        }
    }

    @Test
    void aReloadFollowsFreshCursorsAndARequestForMoreWaitsForIt() {
        Query<None, Pages<Integer>> query = numbers(10);
        test.dispatch(query.fetch(NONE));
        test.dispatch(Action.batch(Pages.loadMore(query, NONE), Pages.loadMore(query, NONE)));
        shift.set(1);
        gate = new CompletableFuture<>();
        test.dispatch(query.refetch(NONE));
        CompletableFuture<Pages<Integer>> more = test.run(Pages.loadMore(query, NONE));
        gate.complete(NONE);
        test.settle();
        assertThat(more.join()).containsExactly(1, 2, 3, 4, 5, 6);
        assertThat(requests).containsExactly("1@0", "2@2", "1@1", "2@3", "3@5");
    }

    @Test
    void anEditConfirmedWhileAPageLoadsIsKept() {
        Query<None, Pages<Integer>> query = numbers(10);
        AsyncAction<Integer, Integer> remove = AsyncAction.<Integer, Integer>of("remove", (n, context) -> n)
                .optimistic(n -> query.patch(
                        NONE,
                        pages -> pages.edit(items ->
                                items.stream().filter(item -> !item.equals(n)).toList())));
        test.dispatch(query.fetch(NONE));
        gate = new CompletableFuture<>();
        test.dispatch(Pages.loadMore(query, NONE));
        test.dispatch(remove.with(0));
        gate.complete(NONE);
        assertThat(test.get(query.data(NONE)).orElseThrow()).containsExactly(1, 2, 3);
    }
}
