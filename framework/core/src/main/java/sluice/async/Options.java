package sluice.async;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.store.State;

/** The settings of an async action. Changed only on a fresh copy, before an action takes it. */
final class Options<A extends @Nullable Object, R extends @Nullable Object> implements Cloneable {
    enum Overlap {
        PARALLEL,
        LATEST,
        IGNORE,
        IN_ORDER
    }

    final String name;
    final Worker<A, R> worker;
    Retry retry = Retry.none();
    Overlap overlap = Overlap.PARALLEL;
    boolean acrossKeys;
    boolean durable;
    boolean keepsData = true;

    @Nullable
    Function<? super A, ?> key;

    @Nullable
    Duration debounce;

    @Nullable
    Duration timeout;

    @Nullable
    Duration resetAfter;

    BiPredicate<? super A, State> condition = (argument, state) -> true;
    Predicate<? super R> finished = result -> true;
    Duration repeatEvery = Duration.ofSeconds(3);
    UnaryOperator<Throwable> mapError = UnaryOperator.identity();
    List<Worker<? super A, ?>> before = List.of();
    List<Worker.After<? super A, R>> after = List.of();
    List<Function<? super A, ? extends Patch>> optimistic = List.of();
    List<BiFunction<? super A, ? super R, ? extends Patch>> updates = List.of();
    List<Function<? super A, ? extends Collection<?>>> invalidates = List.of();

    List<BiFunction<? super A, ? super R, ? extends Collection<?>>> invalidatesByResult = List.of();

    ServerSide.@Nullable Assigning<A, R> assigning;
    ServerSide.@Nullable Versioning<A, R> versioning;

    @Nullable
    Worker<A, Optional<A>> merge;

    Options(String name, Worker<A, R> worker) {
        Checks.that(!name.isBlank(), "A name must not be blank");
        this.name = name;
        this.worker = requireNonNull(worker, "worker");
    }

    @SuppressWarnings("unchecked")
    Options<A, R> with(Consumer<Options<A, R>> change) {
        Options<A, R> copy;
        try {
            copy = (Options<A, R>) clone();
        } catch (CloneNotSupportedException impossible) {
            throw new AssertionError(impossible);
        }
        change.accept(copy);
        boolean drops = copy.overlap == Overlap.LATEST || copy.overlap == Overlap.IGNORE;
        if (copy.durable && (drops || copy.debounce != null || copy.timeout != null)) {
            throw new IllegalStateException(
                    "'" + name + "' is durable, so every run is sent, in order, however long it takes. "
                            + "It cannot have latest, ignoreWhileRunning, debounce or timeout.");
        }
        return copy;
    }

    static <T> List<T> plus(List<T> list, T item) {
        return Stream.concat(list.stream(), Stream.of(requireNonNull(item))).toList();
    }

    /** Whether its runs change cached data, so that their results are the user's as well. */
    boolean patches() {
        return !optimistic.isEmpty() || !updates.isEmpty();
    }

    @Nullable
    Object keyOf(A argument) {
        return key == null
                ? null
                : requireNonNull(key.apply(argument), () -> "The key function of '" + name + "' returned null");
    }
}
