package sluice.query;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities;
import sluice.store.internal.values.Same;

/**
 * The data with all layers applied. Replaying them waits until someone looks, and where one layer of many has changed
 * it is mostly spared. Any thread.
 */
final class Shown<R> {
    /** Up to this many layers are simply replayed, and no shortcut walks further. */
    static final int FEW = 16;

    private final Optional<R> base;
    private final Entities<Long, Layer<R>> layers;
    private volatile @Nullable Result<R> result;

    /** @param grafted whether rows were put in without asking the layers above, which may have read them */
    private record Result<R>(Optional<R> data, boolean grafted) {}

    private Shown(Optional<R> base, Entities<Long, Layer<R>> layers, @Nullable Result<R> result) {
        this.base = base;
        this.layers = layers;
        this.result = layers.isEmpty() ? new Result<>(base, false) : result;
    }

    static <R> Shown<R> of(Optional<R> base, Entities<Long, Layer<R>> layers) {
        return new Shown<>(base, layers, null);
    }

    Optional<R> get() {
        Result<R> known = result;
        return (known != null ? known : replay()).data;
    }

    private synchronized Result<R> replay() {
        if (result == null) {
            Optional<R> data = base;
            for (Layer<R> layer : layers) {
                data = layer.applyTo(data);
            }
            result = new Result<>(data, false);
        }
        return requireNonNull(result);
    }

    /** For another base and layers that come to the same. */
    Shown<R> alike(Optional<R> newBase, Entities<Long, Layer<R>> newLayers) {
        Result<R> known = result;
        return new Shown<>(
                newBase, newLayers, known != null && known.grafted && newLayers.size() <= FEW ? null : known);
    }

    Shown<R> plus(Layer.Edit<R> onTop, Entities<Long, Layer<R>> newLayers) {
        Result<R> known = result;
        return new Shown<>(
                base, newLayers, known == null ? null : new Result<>(onTop.applyTo(known.data), known.grafted));
    }

    /** For layers in which one run's has been replaced, added or taken out. */
    Shown<R> swapped(Layer<R> old, Layer<R> now, Entities<Long, Layer<R>> newLayers) {
        Result<R> known = result;
        if (old.actsLike(now)) {
            return alike(base, newLayers);
        }
        int place = layers.indexOf(old.runId());
        if (known == null || newLayers.size() <= FEW || place < 0 || place > FEW) {
            return of(base, newLayers);
        }
        Optional<R> beneath = base;
        for (int i = 0; i < place; i++) {
            beneath = layers.at(i).applyTo(beneath);
        }
        Optional<R> before = old.applyTo(beneath);
        Optional<R> after = now.applyTo(beneath);
        // Taking a row back could undo an equal edit further up, so only what the server answered is grafted.
        boolean withdrawn = now.edits().isEmpty() || !now.isConfirmed();
        Optional<R> grafted = withdrawn ? Optional.empty() : Graft.of(known.data, before, after);
        if (grafted.isPresent()) {
            return new Shown<>(base, newLayers, new Result<>(grafted, true));
        }
        List<Layer<R>> above = layers.asList().subList(place + 1, Math.min(layers.size(), place + 1 + FEW));
        return new Shown<>(base, newLayers, converge(before, after, above) ? known : null);
    }

    /** Once a layer makes the same of both, so do all above it. */
    private static <R> boolean converge(Optional<R> before, Optional<R> after, List<Layer<R>> above) {
        Optional<R> one = before;
        Optional<R> other = after;
        for (int i = 0; i < above.size() && !Same.as(one, other); i++) {
            one = above.get(i).applyTo(one);
            other = above.get(i).applyTo(other);
        }
        return Same.as(one, other);
    }

    @Override
    public String toString() {
        return layers.isEmpty() ? "the confirmed data" : "with " + layers.size() + " patches";
    }
}
