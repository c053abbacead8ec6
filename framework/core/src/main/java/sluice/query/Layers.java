package sluice.query;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import java.util.stream.Stream;
import sluice.collection.Entities;
import sluice.query.Layer.Edit;
import sluice.store.internal.values.Same;

/**
 * Data and the layers over it, in the order of their runs. A confirmed layer joins the data only once no earlier one is
 * pending, or the earlier edit would show on top of it.
 *
 * @param confirmedLayers how many wait for that
 * @param confirmed the data with every confirmed edit, whether it has joined or not
 */
record Layers<R>(
        Optional<R> base, Entities<Long, Layer<R>> layers, int confirmedLayers, Optional<R> confirmed, Shown<R> shown) {
    /** Behind a write that waits for days, more than this many, and than there are pending, do not wait with it. */
    private static final int MOST_WAITING = 64;

    static <R> Layers<R> none() {
        return of(Optional.empty(), Entities.<Long, Layer<R>>keyedBy(Layer::runId));
    }

    private static <R> Layers<R> of(Optional<R> base, Entities<Long, Layer<R>> layers) {
        List<Layer<R>> waiting = layers.stream().filter(Layer::isConfirmed).toList();
        Optional<R> confirmed = base;
        for (Layer<R> layer : waiting) {
            confirmed = layer.applyTo(confirmed);
        }
        return new Layers<>(base, layers, waiting.size(), confirmed, Shown.of(base, layers));
    }

    /** Returns these layers over other data, without the confirmed ones whose revisions that data holds. */
    Layers<R> over(Optional<R> data, LongPredicate isHeld) {
        if (confirmedLayers == 0) {
            boolean spared = !layers.isEmpty() && Same.as(data, base);
            return new Layers<>(data, layers, 0, data, spared ? shown.alike(data, layers) : Shown.of(data, layers));
        }
        return of(
                data,
                layers.removeIf(layer ->
                        layer.isConfirmed() && layer.edits().stream().allMatch(edit -> isHeld.test(edit.revision()))));
    }

    Layers<R> show(long runId, Edit<R> edit) {
        Layer<R> old = layerOf(runId);
        Layer<R> now = new Layer<>(
                runId, Stream.concat(old.edits().stream(), Stream.of(edit)).toList());
        if (!layers.isEmpty() && layers.at(layers.size() - 1).runId() > runId) {
            return swap(old, now);
        }
        Entities<Long, Layer<R>> changed = layers.put(now);
        return with(old, now, changed, shown.plus(edit, changed));
    }

    /** An edit that was not shown takes the place of those that were, which the run is about to withdraw. */
    Layers<R> confirm(long runId, Edit<R> edit) {
        Layer<R> old = layerOf(runId);
        List<Edit<R>> edits = new ArrayList<>(old.edits());
        int at = edits.stream()
                .map(one -> !one.isConfirmed() && one.source() == edit.source())
                .toList()
                .indexOf(true);
        if (at >= 0) {
            edits.set(at, edit);
        } else {
            edits.removeIf(one -> !one.isConfirmed());
            edits.add(edit);
        }
        Layers<R> swapped = swap(old, new Layer<>(runId, List.copyOf(edits)));
        if (swapped.confirmedLayers == 1
                && swapped.layers.at(0).isConfirmed()
                && swapped.layers.at(0).runId() == runId) {
            return swapped; // Folding comes next, and leaves no confirmed layer to apply apart from the data.
        }
        return new Layers<>(base, swapped.layers, swapped.confirmedLayers, edit.applyTo(confirmed), swapped.shown);
    }

    Layers<R> withdraw(long runId) {
        Layer<R> old = layerOf(runId);
        return old.isConfirmed()
                ? this
                : swap(
                        old,
                        new Layer<>(
                                runId,
                                old.edits().stream().filter(Edit::isConfirmed).toList()));
    }

    /** Moves what it can, or every confirmed layer, into the data, and tells each edit that goes there. */
    Layers<R> folded(boolean every, Consumer<Edit<R>> joined) {
        if (confirmedLayers == 0) {
            return this;
        }
        boolean all = every || confirmedLayers > Math.max(MOST_WAITING, layers.size() - confirmedLayers);
        Optional<R> data = base;
        Entities<Long, Layer<R>> rest = layers;
        for (Layer<R> layer : layers) {
            if (layer.isConfirmed()) {
                data = layer.applyTo(data);
                layer.edits().forEach(joined);
                rest = rest.remove(layer.runId());
            } else if (!all) {
                break;
            }
        }
        int waiting = confirmedLayers - (layers.size() - rest.size());
        return rest == layers
                ? this
                : new Layers<>(
                        data,
                        rest,
                        waiting,
                        waiting == 0 ? data : confirmed,
                        all ? Shown.of(data, rest) : shown.alike(data, rest));
    }

    private Layer<R> layerOf(long runId) {
        return layers.get(runId).orElseGet(() -> new Layer<>(runId, List.of()));
    }

    private Layers<R> swap(Layer<R> old, Layer<R> now) {
        Entities<Long, Layer<R>> changed = now.edits().isEmpty()
                ? layers.remove(now.runId())
                : layers.put(now).move(now.runId(), placeOf(now.runId()));
        return with(old, now, changed, shown.swapped(old, now, changed));
    }

    private Layers<R> with(Layer<R> old, Layer<R> now, Entities<Long, Layer<R>> changed, Shown<R> newShown) {
        return new Layers<>(base, changed, confirmedLayers - count(old) + count(now), confirmed, newShown);
    }

    private static int count(Layer<?> layer) {
        return !layer.edits().isEmpty() && layer.isConfirmed() ? 1 : 0;
    }

    private int placeOf(long runId) {
        int low = 0;
        for (int high = layers.size(); low < high; ) {
            int middle = (low + high) >>> 1;
            if (layers.at(middle).runId() < runId) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
