package sluice.bench.records;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import sluice.async.AsyncContext;
import sluice.records.Backend;

/** A back end that answers a write only when it is let to: an insert with an id, and an update with a refusal. */
final class GatedServer implements Backend<Long, Item> {
    final Semaphore answers = new Semaphore(0);
    private final int rows;
    private final AtomicLong lastId;
    private volatile Optional<Item> refused = Optional.empty();

    GatedServer(int rows) {
        this.rows = rows;
        this.lastId = new AtomicLong(rows);
    }

    @Override
    public List<Item> list(AsyncContext context) {
        return Item.upTo(rows);
    }

    @Override
    public Optional<Item> read(Long key, AsyncContext context) {
        return refused.filter(row -> row.id() == key).or(() -> Optional.of(Item.of(key)));
    }

    @Override
    public Optional<Item> insert(Item row, AsyncContext context) throws InterruptedException {
        answers.acquire();
        return Optional.of(row.withId(lastId.incrementAndGet()).next());
    }

    @Override
    public Optional<Item> update(Long key, Item before, Item after, AsyncContext context) throws InterruptedException {
        answers.acquire();
        refused = Optional.of(before);
        throw new IllegalArgumentException("Refused");
    }

    @Override
    public void delete(Long key, Item before, AsyncContext context) {
        throw new UnsupportedOperationException("Nothing is deleted here");
    }
}
