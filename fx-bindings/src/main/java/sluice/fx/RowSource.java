package sluice.fx;

import javafx.beans.binding.BooleanExpression;
import javafx.beans.property.ReadOnlyBooleanWrapper;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities;
import sluice.collection.EntitySelector;
import sluice.store.Selector;

/** Feeds a list from one selector at a time. FX thread only. */
final class RowSource<K, V> {
    private final Ties ties;
    private final KeyedList<K, V> list;
    private final Switch<Entities<K, V>> shown;
    private @Nullable Selector<Entities<K, V>> wanted;
    private @Nullable Tie waiting;
    private @Nullable Lag lag;

    private final class Lag {
        final ReadOnlyBooleanWrapper behind = new ReadOnlyBooleanWrapper();
        final Switch<Boolean> source = new Switch<>(ties, behind::set);
    }

    RowSource(Ties ties, KeyedList<K, V> list) {
        this.ties = ties;
        this.list = list;
        this.shown = new Switch<>(ties, list::show);
        list.source = shown;
    }

    /** The old selector goes on feeding the list until one in the background has its first result. */
    void follow(EntitySelector<K, V> rows) {
        boolean isFirst = wanted == null;
        wanted = rows;
        stopWaiting();
        list.thorough = !Keyed.isInBackground(rows);
        if (list.thorough || isFirst) {
            shown.to(rows);
        } else {
            awaitFirstResult(rows);
        }
        if (lag != null && wanted == rows) {
            lag.source.to(rows.isCatchingUp());
        }
    }

    private void awaitFirstResult(EntitySelector<K, V> rows) {
        Selector<Boolean> hasResult =
                Selector.combine(rows.count(), rows.isCatchingUp(), (count, behind) -> count > 0 || !behind);
        Follower<Boolean> follower = Follower.of(ties, hasResult, has -> {
            if (has && wanted == rows) {
                shown.to(rows);
                stopWaiting();
            }
        });
        if (follower.value()) {
            shown.to(rows);
        } else {
            waiting = ties.add(follower);
        }
    }

    private void stopWaiting() {
        if (waiting != null) {
            ties.remove(waiting);
            waiting = null;
        }
    }

    BooleanExpression isCatchingUp() {
        if (lag == null) {
            lag = new Lag();
            if (wanted != null) {
                lag.source.to(wanted.isCatchingUp());
            }
        }
        return lag.behind.getReadOnlyProperty();
    }
}
