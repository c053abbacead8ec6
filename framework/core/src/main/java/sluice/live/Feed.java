package sluice.live;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Flow;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import sluice.async.AsyncAction;
import sluice.async.Invalidate;
import sluice.async.None;
import sluice.async.Patch;
import sluice.async.Retry;
import sluice.async.internal.run.Backoff;
import sluice.async.internal.run.Definition;
import sluice.collection.Entities;
import sluice.collection.EntitySelector;
import sluice.live.internal.Connector;
import sluice.store.Action;
import sluice.store.ActionType;
import sluice.store.Command;
import sluice.store.Reset;
import sluice.store.Selector;
import sluice.store.Service;
import sluice.store.Slice;
import sluice.store.internal.Checks;
import sluice.store.internal.Instruction;
import sluice.store.internal.Settings;

/**
 * Messages that a server pushes. A feed is connected while it is observed, once for each argument however many observe
 * it, and reconnects by itself. It is an immutable definition, usable on any thread and with any number of stores, and
 * need not be added to one. Each setting returns a new feed, so use the finished constant everywhere. Functions given
 * here run on the store's thread, and must be quick and pure.
 *
 * <p>A sign-out ends the connections of that moment, until someone signs in. A source that is faster than the store is
 * slowed down.
 *
 * @param <A> the argument
 * @param <M> a message
 */
public final class Feed<A, M> {
    /**
     * Where messages come from: {@link #publisher}, or the HTTP adapter's events and sockets. Immutable, and not for
     * implementing.
     *
     * @param <A> the argument
     * @param <M> a message
     */
    public interface Source<A, M> {}

    /**
     * A table that takes pushes: the {@code Records} of sluice-json. Immutable, usable on any thread, and not for
     * implementing.
     *
     * @param <K> the key of a row
     * @param <V> a row
     */
    public interface Target<K, V> {
        /** Returns the class of its rows. */
        Class<V> type();

        /** Returns the patch that says what the server now has. */
        Patch put(V row);

        /** Returns the patch that says that the server has deleted a row. */
        Patch remove(K key);

        /** Returns the action that has it loaded again. */
        Action invalidate();
    }

    /** How a connection stands. */
    public enum Status {
        /** Nobody observes it. */
        IDLE,
        /** It has not been open yet. */
        CONNECTING,
        /** Messages arrive. */
        OPEN,
        /** It was lost or could not be made, and is tried again. */
        RECONNECTING,
        /** It was refused, or the retries are used up. A sign-in or {@link Feed#reconnect} tries again. */
        FAILED,
        /** The source has no more, or the user has signed out. */
        ENDED
    }

    /**
     * A message, as an ordinary action. Dispatched on the store's thread, before its patches.
     *
     * @param feed the feed
     * @param argument the argument that it came for
     * @param content the message
     * @param <A> the argument
     * @param <M> a message
     */
    public record Message<A, M>(Feed<A, M> feed, A argument, M content) implements Action.Owned {
        @Override
        public Object owner() {
            return feed;
        }

        @Override
        public String actionType() {
            return feed.name + "/message";
        }
    }

    record Standing(Object argument, Status status, Optional<Throwable> error) {}

    final FeedSettings<A, M> settings;
    final Slice<Entities<Object, Standing>> standings;
    final AsyncAction<Connection<A, M>.Attempt, None> connect;
    final Backoff backoff;
    private final String name;
    private final Service<Source<A, M>> source;
    private final Service<Connections<A, M>> connections;
    private final EntitySelector<Object, Standing> byArgument;

    private Feed(String name, FeedSettings<A, M> settings) {
        this.name = name;
        this.settings = settings;
        this.standings = Slice.of("feed/" + name, Entities.<Object, Standing>keyedBy(Standing::argument))
                .on(Reset.class, (all, reset) -> all)
                .automatic();
        this.byArgument = EntitySelector.of(standings);
        this.source = Service.of(name + " source", store -> settings.source);
        this.connect = Definition.ofSluice(name + "/connect", new Connecting<>(source));
        this.backoff = Definition.of(connect.retry(settings.retry)).retry; // For the waits between its runs.
        this.connections = Service.of("feed " + name, store -> new Connections<>(this, store));
    }

    /** Declares a feed. Its name must be unique among the feeds of a store. */
    public static <A, M> Feed<A, M> of(String name, Source<A, M> source) {
        Checks.named(name);
        Checks.that(
                requireNonNull(source, "source") instanceof Connector, "For a source of your own, use Feed.publisher");
        return new Feed<>(name, new FeedSettings<>(source));
    }

    /**
     * Returns a source that subscribes to a publisher, and asks it for more as the store keeps up. The function is
     * called on a background thread, for each attempt. An error is a lost connection, and completion ends the feed.
     */
    public static <A, M> Source<A, M> publisher(Function<A, Flow.Publisher<M>> publisher) {
        return new Published<>(requireNonNull(publisher, "publisher"));
    }

    /** Adds a patch that each message commits, beneath any optimistic ones. A load under way does not undo it. */
    public Feed<A, M> updates(BiFunction<? super A, ? super M, ? extends Patch> patch) {
        requireNonNull(patch, "patch");
        return reacting((argument, message) -> patch.apply(argument, message).commit());
    }

    /** Like {@link #updates(BiFunction)}, for the messages of one class. */
    public <T extends M> Feed<A, M> updates(Class<T> kind, BiFunction<? super A, ? super T, ? extends Patch> patch) {
        requireNonNull(kind, "kind");
        requireNonNull(patch, "patch");
        return reacting((argument, message) -> kind.isInstance(message)
                ? patch.apply(argument, kind.cast(message)).commit()
                : Action.batch());
    }

    /**
     * Puts each message of a table's class into that table. It is loaded again whenever a connection opens, the first
     * too, since messages may have been missed before.
     */
    public <V> Feed<A, M> into(Target<?, V> table) {
        Class<V> row = table.type();
        return changed(it -> it.targets = Settings.plus(it.targets, table))
                .reacting((argument, message) ->
                        row.isInstance(message) ? table.put(row.cast(message)).commit() : Action.batch());
    }

    /** Like {@link #into(Target)}, and each message of the class {@code deletion} removes the row that it names. */
    public <K, D extends M> Feed<A, M> into(Target<K, ?> table, Class<D> deletion, Function<? super D, K> key) {
        requireNonNull(key, "key");
        return into(table).updates(deletion, (argument, message) -> table.remove(key.apply(message)));
    }

    /** Adds tags that each message invalidates. */
    public Feed<A, M> invalidates(BiFunction<? super A, ? super M, ? extends Collection<?>> tags) {
        requireNonNull(tags, "tags");
        return reacting((argument, message) -> new Invalidate(Set.copyOf(tags.apply(argument, message))));
    }

    /** Like {@link #invalidates(BiFunction)}, with tags that are the same for every message. */
    public Feed<A, M> invalidates(String... tags) {
        List<String> all = List.of(tags);
        return invalidates((argument, message) -> all);
    }

    private Feed<A, M> reacting(BiFunction<A, M, Action> reaction) {
        return changed(it -> it.reactions =
                Stream.concat(it.reactions.stream(), Stream.of(reaction)).toList());
    }

    private Feed<A, M> changed(Consumer<FeedSettings<A, M>> change) {
        return new Feed<>(name, settings.with(change));
    }

    /**
     * Sets the tags to invalidate whenever a connection opens, the first too, since messages may have been missed
     * before.
     */
    public Feed<A, M> afterGap(Function<? super A, ? extends Collection<?>> tags) {
        return changed(it -> it.gapTags = requireNonNull(tags, "tags"));
    }

    /** Like {@link #afterGap(Function)}, with tags that are the same for every argument. */
    public Feed<A, M> afterGap(String... tags) {
        List<String> all = List.of(tags);
        return afterGap(argument -> all);
    }

    /**
     * Sets how it reconnects; the count starts again with a message, or after 10 s of being open. By default for ever,
     * at most 30 s apart.
     */
    public Feed<A, M> retry(Retry retry) {
        return changed(it -> it.retry = requireNonNull(retry, "retry"));
    }

    /**
     * Sets how long a connection may be silent before it counts as lost: 60 s by default. A server of events has to
     * send a comment more often than that; a socket is pinged. A publisher may be silent for ever.
     */
    public Feed<A, M> deadAfter(Duration silence) {
        Checks.that(silence.toMillis() >= 2, "The time must be at least 2 ms: " + silence);
        return changed(it -> it.patience = silence);
    }

    /** Returns a selector of the status that keeps the argument connected while it is observed. */
    public Selector<Status> observe(A argument) {
        return status(argument)
                .whileObserved(store -> store.service(connections).observe(argument));
    }

    /** Returns a selector of the status that connects nothing. */
    public Selector<Status> status(A argument) {
        return byArgument
                .byKey(requireNonNull(argument, "argument"))
                .map(known -> known.map(Standing::status).orElse(Status.IDLE));
    }

    /** Returns a selector of why the connection is not open. */
    public Selector<Optional<Throwable>> error(A argument) {
        return byArgument.byKey(requireNonNull(argument, "argument")).map(known -> known.flatMap(Standing::error));
    }

    /** Returns the type of its messages, for slices and effects. */
    public ActionType<Message<A, M>> messages() {
        return ActionType.of(Message.class, this);
    }

    /**
     * Returns the command that sends a message on a socket. It fails with an {@link IOException} unless that is open.
     * Success means that the message is on its way, and not that it has arrived; nothing is kept for later.
     */
    public Command<None> send(A argument, Object message) {
        requireNonNull(message, "message");
        return new Instruction<>(
                name + "/send",
                null,
                (store, reply) -> store.service(connections).send(argument, message, reply));
    }

    /** Returns the action that connects an observed argument now. An open connection is closed first. */
    public Action reconnect(A argument) {
        return Instruction.of(
                name + "/reconnect", store -> store.service(connections).reconnect(argument));
    }

    /** Returns the key of the source, so that a test can add {@code source().replacedBy(fake)} to a store. */
    public Service<Source<A, M>> source() {
        return source;
    }

    /** Returns the name. */
    public String name() {
        return name;
    }

    @Override
    public String toString() {
        return name;
    }
}
