package sluice.collection;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sluice.collection.internal.tree.Entry;

/** Takes another step for each group, and lists the results by group. */
final class Totalling<G, K, V, R, N> extends Step<G, Map.Entry<G, Entities<K, V>>, R, Entities<G, Map.Entry<G, N>>> {
    private final Step<K, V, R, N> total;

    Totalling(Step<K, V, R, N> total) {
        this.total = total;
    }

    @Override
    Entities<G, Map.Entry<G, N>> build(
            Entities<G, Map.Entry<G, Entities<K, V>>> groups,
            R rule,
            @Nullable Made<G, Map.Entry<G, Entities<K, V>>, R, Entities<G, Map.Entry<G, N>>> earlier) {
        return Mappings.of(
                groups,
                earlier != null && earlier.source.order == groups.order
                        ? earlier.result
                        : Mappings.none(groups, Map.Entry::getKey),
                group -> {
                    Input<K, V, R> rows = new Input<>(group.value.getValue(), rule);
                    return Map.entry(group.key, total.compute(rows, totalOf(group.key, earlier)).result);
                });
    }

    @Override
    @Nullable
    Entities<G, Map.Entry<G, N>> repair(
            Made<G, Map.Entry<G, Entities<K, V>>, R, Entities<G, Map.Entry<G, N>>> earlier,
            List<Edit<G, Map.Entry<G, Entities<K, V>>>> edits,
            Input<G, Map.Entry<G, Entities<K, V>>, R> now,
            int most) {
        Set<G> changed = new LinkedHashSet<>();
        Map<G, Map.Entry<G, N>> totals = new HashMap<>();
        for (Edit<G, Map.Entry<G, Entities<K, V>>> edit : edits) {
            changed.add(edit.key());
            if (edit.after() != null) {
                Input<K, V, R> rows = new Input<>(edit.after().value.getValue(), now.rule);
                Made<K, V, R, N> last = totalOf(edit.key(), earlier);
                Made<K, V, R, N> made = total.repaired(rows, last == null ? total.placeholder(rows) : last, most);
                if (made == null) {
                    return null;
                }
                totals.put(edit.key(), Map.entry(edit.key(), made.result));
            }
        }
        return Mappings.repaired(earlier.result, changed, now.source, group -> requireNonNull(totals.get(group.key)));
    }

    private @Nullable Made<K, V, R, N> totalOf(
            G group, @Nullable Made<G, Map.Entry<G, Entities<K, V>>, R, Entities<G, Map.Entry<G, N>>> all) {
        Entry<G, Map.Entry<G, Entities<K, V>>> rows = all == null ? null : all.source.find(group);
        if (all == null || rows == null) {
            return null;
        }
        N result = requireNonNull(all.result.find(group)).value.getValue();
        return new Made<>(new Input<>(rows.value.getValue(), all.rule), result);
    }
}
