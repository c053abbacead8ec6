package sluice.store;

import org.jspecify.annotations.Nullable;

/** The result of whichever selector another one chooses. */
final class Switched<T extends @Nullable Object> extends Selector<T> {
    final Selector<Selector<? extends T>> choice;

    Switched(Selector<Selector<? extends T>> choice) {
        this.choice = choice;
    }

    @Override
    Selector<?>[] inputs() {
        return new Selector<?>[] {choice};
    }

    @Override
    Selector<T> withoutWork() {
        return choice.withoutWork().flatMap(Selector::withoutWork);
    }
}
