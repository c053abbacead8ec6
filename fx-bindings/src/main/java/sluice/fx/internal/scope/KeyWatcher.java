package sluice.fx.internal.scope;

import java.lang.ref.WeakReference;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javafx.beans.property.ReadOnlyProperty;
import javafx.beans.value.ChangeListener;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.IndexedCell;
import org.jspecify.annotations.Nullable;
import sluice.store.internal.values.Same;

/** Tells when a key is no longer equal, also if it changed while the scope was suspended. FX thread only. */
public final class KeyWatcher<K> extends Tie {
    private final Supplier<@Nullable ObservableValue<? extends @Nullable K>> key;
    private final Consumer<Optional<K>> onKey;
    private final ChangeListener<@Nullable Object> listener = (observable, before, after) -> check();

    private boolean told;
    private Optional<K> known = Optional.empty();

    /** The key of a node that the scope must not keep alive, such as a cell that its list has discarded. */
    private static final class WeakKey<T> extends WeakReference<T> {
        Runnable release = () -> {};

        WeakKey(T key, Ties ties) {
            super(key, ties.collected);
        }
    }

    private KeyWatcher(Supplier<@Nullable ObservableValue<? extends @Nullable K>> key, Consumer<Optional<K>> onKey) {
        this.key = key;
        this.onKey = onKey;
    }

    /** Calls {@code onKey} now and for each change, and {@code onGone} some time after the key's node was collected. */
    public static <K> KeyWatcher<K> follow(
            Ties ties, ObservableValue<? extends @Nullable K> key, Runnable onGone, Consumer<Optional<K>> onKey) {
        for (Object gone = ties.collected.poll(); gone != null; gone = ties.collected.poll()) {
            ((WeakKey<?>) gone).release.run();
        }
        KeyWatcher<K> watcher;
        if (key instanceof ReadOnlyProperty<?> property && property.getBean() instanceof IndexedCell) {
            WeakKey<ObservableValue<? extends @Nullable K>> weak = new WeakKey<>(key, ties);
            watcher = new KeyWatcher<>(weak::get, onKey);
            weak.release = () -> {
                ties.remove(watcher);
                onGone.run();
            };
        } else {
            watcher = new KeyWatcher<>(() -> key, onKey);
        }
        ties.add(watcher).check();
        return watcher;
    }

    /** For a reader whose listener comes before this one's. */
    void catchUp() {
        if (attached) {
            check();
        }
    }

    private void check() {
        ObservableValue<? extends @Nullable K> value = key.get();
        Optional<K> now = Optional.ofNullable(value == null ? null : value.getValue());
        if (!told || !Same.as(now, known)) {
            told = true;
            known = now;
            onKey.accept(now);
        }
    }

    @Override
    protected void attach(boolean resuming) {

        Optional.ofNullable(key.get()).ifPresent(value -> value.addListener(listener));
        if (resuming) {
            check();
        }
    }

    @Override
    protected void detach() {

        Optional.ofNullable(key.get()).ifPresent(value -> value.removeListener(listener));
    }
}
