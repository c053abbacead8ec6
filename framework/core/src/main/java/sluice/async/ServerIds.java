package sluice.async;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.ids.Assigned;
import sluice.async.internal.ids.IdKind;
import sluice.async.internal.ids.IdTable;
import sluice.store.Feature;
import sluice.store.Selector;
import sluice.store.Setup;
import sluice.store.internal.Checks;
import sluice.store.internal.Settings;

/**
 * A kind of id that the server assigns. A new record gets a {@link #temporary} id, and keeps it inside the store, so
 * that its row, selection, tab, draft and queries never notice the real one. The two are exchanged at the edge: in the
 * arguments that workers get, and in results and messages. Work on a record that has no real id yet waits for its
 * create, or fails with it.
 *
 * <p>That covers an id by itself in an argument, and the places declared here, also inside {@code Optional}, lists,
 * sets, the values of maps, {@code Entities} and pages. It is an immutable definition, usable on any thread. Each
 * setting returns a new one, so use the finished constant everywhere. Functions given here run on the store's thread,
 * and must be quick and pure.
 *
 * <p>Add it to the store. A {@code Persistence} does that with the writes of an action that {@link AsyncAction#assigns}
 * it.
 *
 * @param <I> the id
 */
public final class ServerIds<I> implements Feature {
    /** Far from any real id, and exact in JavaScript. */
    private static final long FIRST_TEMPORARY = -(1L << 53);

    private static final long LAST_TEMPORARY = -(1L << 52);
    private static final String TEXT_MARK = "tmp-";
    private static final long UUID_MARK = 0x5107_ce00L;

    /** Work was not sent, since it refers to a record that the server has not created. Usable on any thread. */
    public static final class NotCreatedException extends IllegalStateException implements RetryHint {
        private static final long serialVersionUID = 1;

        private final transient Object temporaryId;

        /** Makes one for an id of the named kind. */
        public NotCreatedException(String kind, Object temporaryId, String reason) {
            super("The record " + temporaryId + " of '" + kind + "' was not created: " + reason);
            this.temporaryId = temporaryId;
        }

        /** Returns the id of that record. */
        public Object temporaryId() {
            return temporaryId;
        }

        @Override
        public boolean isRetryable() {
            return false;
        }

        @Override
        public boolean isRefusal() {
            return true;
        }
    }

    final IdKind kind;
    private final Supplier<I> fresh;

    private ServerIds(IdKind kind, Supplier<I> fresh) {
        this.kind = kind;
        this.fresh = fresh;
    }

    private static <I> ServerIds<I> of(String name, Predicate<Object> isTemporary, Supplier<I> fresh) {
        return new ServerIds<>(new IdKind(Checks.named(name), isTemporary, List.of(), List.of()), fresh);
    }

    /** Declares numbers. Temporary ones are random, from -2^53 to -2^52. The name must be unique within a store. */
    public static ServerIds<Long> ofLongs(String name) {
        return of(
                name,
                id -> id instanceof Long number && number > FIRST_TEMPORARY && number < LAST_TEMPORARY,
                () -> LAST_TEMPORARY
                        - 1
                        - Math.floorMod(
                                UUID.randomUUID().getLeastSignificantBits(), LAST_TEMPORARY - FIRST_TEMPORARY - 1));
    }

    /** Declares texts. Temporary ones are "tmp-" and a UUID. */
    public static ServerIds<String> ofStrings(String name) {
        return of(
                name,
                id -> id instanceof String text && text.length() == 40 && text.startsWith(TEXT_MARK + "5107ce00"),
                () -> TEXT_MARK + markedUuid());
    }

    /** Declares UUIDs. Temporary ones begin with 5107ce00. */
    public static ServerIds<UUID> ofUuids(String name) {
        return of(
                name,
                id -> id instanceof UUID uuid
                        && uuid.getMostSignificantBits() >>> 32 == UUID_MARK
                        && uuid.version() == 8,
                ServerIds::markedUuid);
    }

    private static UUID markedUuid() {
        UUID random = UUID.randomUUID();
        return new UUID(
                (UUID_MARK << 32) | (random.getMostSignificantBits() & 0xFFFF_0FFFL) | 0x8000,
                random.getLeastSignificantBits());
    }

    /** Declares that a class holds such an id, as its own or as a reference. It may be null. */
    public <T> ServerIds<I> in(Class<T> type, Function<T, @Nullable I> id, BiFunction<T, I, T> withId) {
        return place(type, true, id, withId);
    }

    /** Declares that a class holds a list of such ids. */
    public <T> ServerIds<I> inList(
            Class<T> type, Function<T, @Nullable List<I>> ids, BiFunction<T, List<I>, T> withIds) {
        return place(type, true, ids, withIds);
    }

    /** Declares that a class holds records that hold such ids, as an envelope does. */
    public <T, P> ServerIds<I> within(Class<T> type, Function<T, @Nullable P> part, BiFunction<T, P, T> withPart) {
        return place(type, false, part, withPart);
    }

    @SuppressWarnings("unchecked") // A part is replaced by one of its own class.
    private <T, P> ServerIds<I> place(
            Class<T> type, boolean holdsIds, Function<T, @Nullable P> get, BiFunction<T, P, T> with) {
        requireNonNull(get);
        requireNonNull(with);
        IdKind.Place place = new IdKind.Place(
                requireNonNull(type, "type"),
                holdsIds,
                whole -> get.apply(type.cast(whole)),
                (whole, part) -> with.apply(type.cast(whole), (P) part));
        return new ServerIds<>(
                new IdKind(kind.name(), kind.isTemporary(), Settings.plus(kind.places(), place), kind.echoes()), fresh);
    }

    /**
     * Declares that the server repeats a record's temporary id beside the real one. The record is then recognised in a
     * push or a reload that comes before the reply to its create.
     */
    public <T> ServerIds<I> echoedIn(Class<T> type, Function<T, I> id, Function<T, @Nullable I> reference) {
        requireNonNull(id, "id");
        requireNonNull(reference, "reference");
        IdKind.Echo echo = new IdKind.Echo(
                requireNonNull(type, "type"),
                whole -> id.apply(type.cast(whole)),
                whole -> reference.apply(type.cast(whole)));
        return new ServerIds<>(
                new IdKind(kind.name(), kind.isTemporary(), kind.places(), Settings.plus(kind.echoes(), echo)), fresh);
    }

    /** Returns a new temporary id. It is random, so make it in a handler, and not in a reducer. */
    public I temporary() {
        return fresh.get();
    }

    /** Returns a selector of the id by which the server knows a record, to show it. It is empty until there is one. */
    @SuppressWarnings("unchecked") // An alias has ids of its kind.
    public Selector<Optional<I>> real(I id) {
        return Assigned.SLICE.map(known -> kind.isTemporary().test(id)
                ? known.outcomeOf(id).flatMap(alias -> (Optional<I>) alias.real())
                : Optional.of(id));
    }

    /** Returns a selector of the id by which the store knows a record, for a real one that a user has entered. */
    @SuppressWarnings("unchecked") // An alias has ids of its kind.
    public Selector<I> local(I real) {
        return Assigned.SLICE.map(known -> known.byReal()
                .get(List.of(kind.name(), real))
                .map(alias -> (I) alias.temporary())
                .orElse(real));
    }

    @Override
    public void install(Setup setup) {
        IdTable.of(setup.store()).register(kind);
    }

    @Override
    public String toString() {
        return kind.name();
    }
}
