package sluice.query;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import sluice.async.AsyncContext;
import sluice.async.Worker;

/** The worker of a paged query: adds a page, or loads again as many as there were, each from the cursor before it. */
record PageLoader<A, T>(Query<A, Pages<T>> query, Worker<Page.Request<A>, Page<T>> worker, int mostPages)
        implements Worker<A, Pages<T>> {
    @Override
    public Pages<T> run(A argument, AsyncContext context) throws Exception {
        CacheEntry<A, Pages<T>> entry = query.cache.entry(context.state(), argument);
        List<Page<T>> known = entry.confirmed().map(Pages::pages).orElse(List.of());
        List<Page<T>> pages = new ArrayList<>(entry.extending() ? known : List.of());
        int wanted = entry.extending() ? known.size() + 1 : known.size();
        Page<T> last = pages.isEmpty() ? null : pages.get(pages.size() - 1);
        do {
            if (context.isCancelled()) {
                throw new CancellationException();
            }
            Optional<String> cursor = last == null ? Optional.empty() : last.nextCursor();
            last = requireNonNull(
                    worker.run(new Page.Request<>(argument, pages.size() + 1, cursor), context), "The page is null");
            pages.add(last);
        } while (pages.size() < wanted && last.hasMore());
        return new Pages<>(pages, last.hasMore() && pages.size() < mostPages);
    }
}
