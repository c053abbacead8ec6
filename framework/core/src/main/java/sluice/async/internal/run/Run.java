package sluice.async.internal.run;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeoutException;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncAction;
import sluice.async.RunEvent;
import sluice.store.Reply;
import sluice.store.Store;
import sluice.store.Subscription;

/** One run, from its pending event to its one ending. Store's thread only, but for reading. */
public final class Run<A extends @Nullable Object, R extends @Nullable Object> {
    public static final Comparator<Run<?, ?>> BY_AGE = Comparator.comparingLong(Run::id);

    private final Runner runner;
    private final long id;
    private final Definition<A, R> definition;
    private final A argument;
    private final @Nullable Object key;
    private final Family family;
    private final Attempts<A, R> attempts;
    private final Set<Reply<R>> replies = new LinkedHashSet<>(2);
    private final List<RunPart<A, R>> parts = new CopyOnWriteArrayList<>();

    private volatile boolean aborted;
    private volatile boolean confidential;
    private @Nullable Subscription debounce;
    private @Nullable Subscription timeout;
    private boolean wantedForGood;
    private boolean inOwnDispatch;
    private boolean begun;
    private boolean parked;
    private boolean ended;

    Run(Runner runner, long id, Definition<A, R> definition, A argument, Reply<R> reply) {
        this.runner = runner;
        this.id = id;
        this.definition = definition;
        this.argument = argument;
        this.key = definition.keyOf(argument);
        this.family = new Family(this, reply.depth());
        this.attempts = new Attempts<>(this);
        replies.add(reply);
    }

    void add(RunPart.Setting<A, R> setting) {
        parts.add(setting.partOf(this));
    }

    /** Returns its part of a class, or null. While parts are made, it has those earlier in the order. */
    public <P> @Nullable P part(Class<P> type) {
        for (RunPart<A, R> part : parts) {
            if (type.isInstance(part)) {
                return type.cast(part);
            }
        }
        return null;
    }

    public void prepare() {
        parts.forEach(RunPart::prepare);
    }

    public void open() {
        runner.live.add(this);
        confidential = definition.isSecret;
        Run<?, ?> sender = runner.sender();
        if (sender != null && family.depth > 0) {
            confidential |= sender.confidential;
            family.startedBy(sender);
        }
        RunEvent.Pending<A, R> event = new RunEvent.Pending<>(action(), id, argument, store().now());
        parts.forEach(part -> part.opening(event));
        parts.forEach(RunPart::opened);
        List.copyOf(replies).forEach(this::watch);
    }

    /** Tells of an event between the first and the last. */
    public void tell(RunEvent<A, R> event) {
        if (!ended) {
            parts.forEach(part -> part.happened(event));
        }
    }

    void progress(double fraction) {
        tell(new RunEvent.Progress<>(action(), id, argument, store().now(), fraction));
    }

    private void watch(Reply<R> reply) {
        reply.whenDone(() -> {
            if (!ended && replies.remove(reply) && replies.isEmpty() && !wantedForGood) {
                cancel();
            }
        });
    }

    /** Has it go on when nobody waits for it any more. */
    public void wantForGood() {
        wantedForGood = true;
    }

    /** Gives another dispatch its outcome. A plain one cannot be taken back, so later ones need no place. */
    void join(Reply<R> reply, boolean held) {
        Run<?, ?> sender = runner.sender();
        if (sender != null && !sender.mayShare()) {
            reply.cancel(true);
        } else if (held || !wantedForGood) {
            wantedForGood |= !held;
            replies.add(reply);
            watch(reply);
            if (sender != null && reply.depth() > 0) {
                family.awaitedBy(sender);
            }
            family.deepen(reply.depth());
        }
    }

    boolean mayShare() {
        return parts.stream().allMatch(RunPart::mayShare);
    }

    /** Passes a value through a step of each part. */
    <T extends @Nullable Object> T through(T value, BiFunction<RunPart<A, R>, T, T> step) {
        T result = value;
        for (RunPart<A, R> part : parts) {
            result = step.apply(part, result);
        }
        return result;
    }

    /** Notes that whoever waits for it waits for those ahead of it in a line too. */
    public void standIn(NavigableSet<Run<?, ?>> line) {
        family.standIn(line);
    }

    void afterDebounce(Runnable next) {
        if (definition.debounce == null) {
            inOwnDispatch = true;
            next.run();
            inOwnDispatch = false;
        } else if (!ended) {
            debounce = store().schedule(definition.debounce, () -> {
                debounce = null;
                next.run();
            });
        }
    }

    /** Gives it its turn, unless it has had that or cannot take it. */
    public void begin() {
        if (ended || begun || isDebouncing()) {
            return;
        }
        begun = true;
        Duration limit = definition.timeout;
        if (limit != null) {
            timeout = store().schedule(
                            limit,
                            () -> reject(new TimeoutException(
                                    "'" + definition + "' took longer than " + limit.toMillis() + " ms")));
        }
        attempts.start();
    }

    void fulfil(R result) {
        if (end(false)) {
            finish(new RunEvent.Fulfilled<>(action(), id, argument, store().now(), result));
            replies.forEach(reply -> reply.succeed(result));
        }
    }

    public void reject(Throwable cause) {
        if (end(true)) {
            Throwable error = mapped(cause);
            finish(new RunEvent.Rejected<>(action(), id, argument, store().now(), error));
            replies.forEach(reply -> reply.fail(error));
        }
    }

    /** Has its cancellation say that a later run does its work. */
    public void markParked() {
        parked = true;
    }

    public void cancel() {
        if (end(true)) {
            finish(new RunEvent.Cancelled<>(action(), id, argument, store().now(), parked));
            replies.forEach(reply -> reply.fail(cancellation()));
        }
    }

    CancellationException cancellation() {
        return new CancellationException("'" + definition + "' was cancelled");
    }

    private Throwable mapped(Throwable cause) {
        try {
            return requireNonNull(definition.mapError.apply(cause), "mapError returned null");
        } catch (RuntimeException | Error failure) {
            store().report(failure);
            return cause;
        }
    }

    private boolean end(boolean abort) {
        if (ended) {
            return false;
        }
        ended = true;
        aborted = abort;
        runner.live.remove(this);
        Stream.of(debounce, timeout).filter(Objects::nonNull).forEach(Subscription::close);
        if (abort) {
            attempts.abort();
            family.commands.forEach(child -> child.cancel(true));
        }
        family.leave();
        return true;
    }

    private void finish(RunEvent<A, R> event) {
        parts.forEach(part -> part.ended(event));
    }

    /** Returns it, the run that started it, and so on, as far as they last. */
    public Stream<Run<?, ?>> ancestry() {
        return Stream.<Run<?, ?>>iterate(this, Objects::nonNull, run -> run.family.parent);
    }

    /**
     * Marks it, and the runs that it will wait for, as an exchange of secrets, of which nothing may be quoted. Any
     * thread.
     */
    public void keepConfidential() {
        confidential = true;
    }

    /** Returns whether anyone looks at one of its handles. */
    public boolean isObserved() {
        return replies.stream().anyMatch(Reply::isObserved);
    }

    public boolean isConfidential() {
        return confidential;
    }

    public Store store() {
        return runner.store;
    }

    public Runner runner() {
        return runner;
    }

    public long id() {
        return id;
    }

    public Definition<A, R> definition() {
        return definition;
    }

    public AsyncAction<A, R> action() {
        return definition.action();
    }

    public A argument() {
        return argument;
    }

    public @Nullable Object key() {
        return key;
    }

    public Attempts<A, R> attempts() {
        return attempts;
    }

    public boolean hasBegun() {
        return begun;
    }

    public boolean hasEnded() {
        return ended;
    }

    boolean isAborted() {
        return aborted;
    }

    boolean isDebouncing() {
        return debounce != null;
    }

    boolean isInOwnDispatch() {
        return inOwnDispatch;
    }

    Family family() {
        return family;
    }

    List<RunPart<A, R>> parts() {
        return parts;
    }
}
