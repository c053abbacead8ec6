package sluice.query;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import sluice.async.AsyncContext;
import sluice.async.Worker;
import sluice.async.internal.run.Job;

/** The worker of a paged query: adds a page, or loads again as many as there were, each from the cursor before it. */
record PageLoader<A, T>(Query<A, Pages<T>> query, Worker<Page.Request<A>, Page<T>> worker, int mostPages)
        implements Worker<A, Pages<T>> {
    /** Outlasts a failed attempt, so that the next goes on at the page that failed. */
    private record Progress<T>(List<Page<T>> pages, int wanted) {}

    @Override
    public Pages<T> run(A argument, AsyncContext context) throws Exception {
        Job inside = Job.of(context);
        Progress<T> progress =
                inside.remembered(this, () -> begin(query.cache.entry(inside.stateAtTurn(), Loading.keyOf(context))));
        List<Page<T>> pages = progress.pages;
        Page<T> last = pages.isEmpty() ? null : pages.get(pages.size() - 1);
        do {
            if (context.isCancelled()) {
                throw new CancellationException();
            }
            Optional<String> cursor = last == null ? Optional.empty() : last.nextCursor();
            last = requireNonNull(
                    worker.run(new Page.Request<>(argument, pages.size() + 1, cursor), context), "The page is null");
            pages.add(last);
        } while (pages.size() < progress.wanted && last.hasMore());
        return new Pages<>(pages, last.hasMore() && pages.size() < mostPages);
    }

    private Progress<T> begin(CacheEntry<A, Pages<T>> entry) {
        List<Page<T>> known = entry.loadedAt()
                .flatMap(at -> entry.data().base())
                .map(Pages::pages)
                .orElse(List.of());
        return entry.isAddingPage()
                ? new Progress<>(new ArrayList<>(known), known.size() + 1)
                : new Progress<>(new ArrayList<>(), known.size());
    }
}
