package sluice.async.internal.run;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncAction;
import sluice.async.RunEvent;
import sluice.async.Worker;
import sluice.store.State;
import sluice.store.internal.Settings;

/** What an {@link AsyncAction} stands for. Any thread. */
public abstract class Definition<A extends @Nullable Object, R extends @Nullable Object>
        extends Settings<Definition<A, R>> {
    public final String name;
    public Backoff retry = new Backoff();
    public Overlap overlap = Overlap.PARALLEL;
    public boolean acrossKeys;
    public @Nullable Function<? super A, ?> key;
    public @Nullable Duration debounce;
    public @Nullable Duration timeout;
    public BiPredicate<? super A, State> condition = (argument, state) -> true;
    public Predicate<? super R> finished = result -> true;
    public Duration repeatEvery = Duration.ofSeconds(3);
    public UnaryOperator<Throwable> mapError = UnaryOperator.identity();
    public List<Worker<? super A, ?>> before = List.of();
    public List<Worker.After<? super A, R>> after = List.of();
    /** Whether no log, tool or error may show its argument and result. A form with a secret field sets it for good. */
    public volatile boolean isSecret;
    /** Whether Sluice runs it for itself, so that its events reach no handler of the application's. */
    public boolean isSluices;
    /** Whether its argument is a key in the store, and stays as it is when a worker passes it on. */
    public boolean keepsArgument;
    /** That of the package which has declared the action. */
    public RunPart.@Nullable Setting<A, R> ownSetting;

    protected Definition(String name) {
        this.name = name;
    }

    @SuppressWarnings({"NullAway", "unchecked"}) // The command is never executed.
    public static <A extends @Nullable Object, R extends @Nullable Object> Definition<A, R> of(
            AsyncAction<A, R> action) {
        return ((Start<A, R>) action.with(null)).action();
    }

    /** Declares an action that Sluice runs for itself, such as a token refresh. */
    public static <A extends @Nullable Object, R extends @Nullable Object> AsyncAction<A, R> ofSluice(
            String name, Worker<A, R> worker) {
        return of(AsyncAction.of(name, worker)).changed(it -> it.isSluices = true);
    }

    /** Returns whether something is the start or an event of a run whose argument no log or tool may show. */
    public static boolean hidesArgument(Object action) {
        return (action instanceof RunEvent<?, ?> event && of(event.action()).isSecret)
                || (action instanceof Start<?, ?> start && start.action().isSecret);
    }

    /** Returns an event's text: as a record's, but for a secret argument. */
    public static String text(RunEvent<?, ?> event, String more) {
        return event.getClass().getSimpleName() + "[action=" + event.action() + ", runId=" + event.runId()
                + ", argument=" + (hidesArgument(event) ? "***" : event.argument()) + ", at=" + event.at() + more + "]";
    }

    public abstract AsyncAction<A, R> action();

    /** Returns a new action with other settings. */
    public abstract AsyncAction<A, R> changed(Consumer<Definition<A, R>> change);

    public abstract Starter starter();

    /** Returns what makes the parts of each run, in their order. */
    public abstract List<RunPart.Setting<A, R>> settings();

    public <T> Optional<T> setting(Class<T> type) {
        return settings().stream().filter(type::isInstance).map(type::cast).findFirst();
    }

    public @Nullable Object keyOf(A argument) {
        return key == null
                ? null
                : requireNonNull(key.apply(argument), () -> "The key function of '" + name + "' returned null");
    }

    @Override
    public String toString() {
        return name;
    }
}
