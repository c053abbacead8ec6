package sluice.records.testing;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncContext;
import sluice.query.Page;
import sluice.records.Backend;
import sluice.records.Changes;
import sluice.records.Records;
import sluice.records.Subset;
import sluice.records.internal.model.Edit;
import sluice.records.internal.model.Model;
import sluice.records.internal.model.SubsetModel;
import sluice.records.internal.sync.Objection;
import sluice.records.internal.sync.Wiring;
import sluice.store.internal.Checks;

/**
 * One table's server, in memory, for any number of stores. It assigns ids, raises and checks versions, honours
 * idempotency keys, lists changes since a cursor, answers subsets by their {@linkplain Subset#locally local} rules, and
 * pushes every change. Usable on any thread.
 *
 * @param <K> the key of a row
 * @param <V> a row
 */
public final class TestServer<K, V> {
    final Wiring<K, V> wiring;
    final Model<K, V> model;
    final List<TestClient<K, V>> clients = new CopyOnWriteArrayList<>();
    private final Map<K, V> rows = new LinkedHashMap<>();
    private final Set<K> used = new HashSet<>();
    private final Map<String, Optional<V>> answers = new HashMap<>();

    /** The keys in the order of their last changes, with the number of each. */
    private final Map<K, Long> log = new LinkedHashMap<>();

    private Function<? super V, Optional<String>> objection = row -> Optional.empty();
    private int pageSize = 50;
    private long changes;
    private long era;
    private long lastId;

    private TestServer(Records<K, V> records) {
        this.wiring = Wiring.of(records);
        this.model = wiring.model;
    }

    /** Returns a server without rows. */
    public static <K, V> TestServer<K, V> of(Records<K, V> records) {
        return new TestServer<>(records);
    }

    /** Returns a new connection. Add it to one store, where it takes the place of the table's back end. */
    public TestClient<K, V> client() {
        return new TestClient<>(this);
    }

    /** Stores a row under its key, as someone else would, and returns it. One that exists gets the next version. */
    public synchronized V put(V row) {
        V old = rows.get(model.keyOf(row));
        return store(old == null ? row : withNextVersion(row, old));
    }

    /**
     * Changes a row, as someone else would, and returns it.
     *
     * @throws NoSuchElementException if there is none
     */
    public synchronized V update(K key, UnaryOperator<V> change) {
        return put(
                change.apply(read(key).orElseThrow(() -> new NoSuchElementException("The server has no row " + key))));
    }

    /** Deletes a row, as someone else would. */
    public synchronized void delete(K key) {
        if (rows.remove(key) != null) {
            changed(key, null);
        }
    }

    /** Returns its rows, in the order in which they were added. */
    public synchronized List<V> rows() {
        return List.copyOf(rows.values());
    }

    /** Has it refuse, from now on, each row that a store sends and that matches. This replaces an earlier rule. */
    public synchronized void refuse(Predicate<? super V> wrong, String reason) {
        objection = row -> wrong.test(row) ? Optional.of(reason) : Optional.empty();
    }

    /** Sets how many rows a page of a subset or of changes has. The default is 50. */
    public synchronized void pageSize(int size) {
        Checks.that(size >= 1, "A page must have at least 1 row: " + size);
        pageSize = size;
    }

    /** Forgets the cursors that it has given so far, and the deletions. */
    public synchronized void forgetCursors() {
        era++;
        log.keySet().retainAll(rows.keySet());
    }

    synchronized Optional<V> read(K key) {
        return Optional.ofNullable(rows.get(key));
    }

    synchronized Optional<V> once(AsyncContext context, Supplier<Optional<V>> write) {
        return answers.computeIfAbsent(context.idempotencyKey().orElseThrow(), key -> write.get());
    }

    synchronized V insert(V sent) {
        if (model.withId == null && rows.containsKey(model.keyOf(sent))) {
            throw new Backend.ConflictException("The key " + model.keyOf(sent) + " is taken");
        }
        accepted(sent);
        V row = model.withId == null ? sent : model.withId.apply(sent, nextId(model.keyOf(sent)));
        return store(withNextVersion(row, null));
    }

    /** Sets only the fields that differ, as a PATCH does. */
    synchronized V write(K key, V before, V after) {
        V old = unchanged(key, before);
        return put(accepted(Edit.of(before, after).laidOver(old, model.shape).orElse(after)));
    }

    synchronized V unchanged(K key, V before) {
        return read(key)
                .filter(row -> model.versionOf(row).equals(model.versionOf(before)))
                .orElseThrow(() -> new Backend.ConflictException("The row " + key + " has been changed or deleted"));
    }

    synchronized Changes<K, V> changesSince(Optional<String> cursor) {
        String start = era + ":";
        if (!cursor.orElse(start).startsWith(start)) {
            return Changes.forgotten();
        }
        long since = cursor.map(text -> Long.parseLong(text.substring(start.length())))
                .orElse(0L);
        List<K> due = log.keySet().stream()
                .filter(key -> requireNonNull(log.get(key)) > since)
                .toList();
        List<K> keys = due.subList(0, Math.min(due.size(), pageSize));
        return new Changes<>(
                keys.stream().flatMap(key -> read(key).stream()).toList(),
                keys.stream().filter(key -> !rows.containsKey(key)).toList(),
                start + (keys.isEmpty() ? since : requireNonNull(log.get(keys.get(keys.size() - 1)))),
                keys.size() < due.size());
    }

    synchronized <A> Page<V> page(SubsetModel<A, V> subset, Page.Request<A> request) {
        List<V> found = new ArrayList<>(rows.values());
        found.removeIf(row -> subset.matches != null && !subset.matches.test(request.argument(), row));
        if (subset.order != null) {
            found.sort(subset.order.apply(request.argument()));
        }
        long skipped = (request.number() - 1L) * pageSize;
        return Page.numbered(found.stream().skip(skipped).limit(pageSize).toList(), skipped + pageSize < found.size());
    }

    private V accepted(V row) {
        objection.apply(row).ifPresent(reason -> {
            throw new Objection(reason);
        });
        return row;
    }

    @SuppressWarnings("unchecked") // It is of the temporary id's class.
    private K nextId(K temporary) {
        K id;
        do {
            lastId++;
            id = (K)
                    (temporary instanceof UUID
                            ? new UUID(0, lastId)
                            : temporary instanceof String ? String.valueOf(lastId) : (Object) lastId);
        } while (used.contains(id));
        return id;
    }

    /** Finds the field by trying the new version in each. */
    private V withNextVersion(V row, @Nullable V old) {
        if (model.version == null) {
            return row;
        }
        Object last = model.versionOf(old).orElse(null);
        long count = last instanceof Number number ? number.longValue() + 1 : 1;
        List<Object> candidates =
                List.of(count, (int) count, last instanceof Instant time ? time.plusSeconds(1) : Instant.EPOCH);
        return candidates.stream()
                .flatMap(version -> model.shape.holding(version.getClass()).stream()
                        .boxed()
                        .flatMap(field -> model.shape.with(row, field, version).stream())
                        .filter(next -> model.versionOf(next).equals(Optional.of(version))
                                && model.differingContent(row, next).isEmpty()))
                .findFirst()
                .orElseThrow(() -> new IllegalStateException(
                        "A TestServer can raise only a version that is a long, an int or an Instant"));
    }

    private V store(V row) {
        rows.put(model.keyOf(row), row);
        changed(model.keyOf(row), row);
        return row;
    }

    private void changed(K key, @Nullable V row) {
        used.add(key);
        log.remove(key);
        log.put(key, ++changes);
        clients.forEach(client -> client.push(key, row));
    }
}
