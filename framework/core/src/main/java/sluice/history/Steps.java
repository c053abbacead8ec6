package sluice.history;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sluice.store.SimpleAction;
import sluice.store.Slice;
import sluice.store.Store;
import sluice.store.internal.Settings;

/** The slice with what can be undone and redone. Methods with a store are for its thread. */
final class Steps<S> {
    record Trail<S>(List<S> past, List<S> future) {}

    final Slice<Trail<S>> slice;
    final SimpleAction undo;
    final SimpleAction redo;
    final int limit;
    final Duration groupWithin;

    Steps(String name, int limit, Duration groupWithin) {
        this.slice =
                Slice.of("undo/" + name, new Trail<S>(List.of(), List.of())).automatic();
        this.undo = slice.action("undo", same -> same);
        this.redo = slice.action("redo", same -> same);
        this.limit = limit;
        this.groupWithin = groupWithin;
    }

    boolean groups(@Nullable Instant lastEdit, Instant now) {
        return lastEdit != null
                && !groupWithin.isZero()
                && Duration.between(lastEdit, now).compareTo(groupWithin) < 0;
    }

    void add(Store store, S step) {
        List<S> past = store.get(slice).past;
        store.dispatch(slice.set(new Trail<>(
                Settings.plus(past.subList(past.size() >= limit ? 1 : 0, past.size()), step), List.of())));
    }

    /** Takes out the step that is next in a direction. */
    Optional<S> take(Store store, boolean back) {
        Trail<S> both = store.get(slice);
        List<S> from = back ? both.past : both.future;
        if (from.isEmpty()) {
            return Optional.empty();
        }
        List<S> rest = List.copyOf(from.subList(0, from.size() - 1));
        store.dispatch(slice.set(back ? new Trail<>(rest, both.future) : new Trail<>(both.past, rest)));
        return Optional.of(from.get(from.size() - 1));
    }

    /** Adds the step that leads the other way, after one in a direction. */
    void keep(Store store, boolean wentBack, S step) {
        Trail<S> both = store.get(slice);
        store.dispatch(slice.set(
                wentBack
                        ? new Trail<>(both.past, Settings.plus(both.future, step))
                        : new Trail<>(Settings.plus(both.past, step), both.future)));
    }
}
