package sluice.fx.internal.rows;

import java.util.function.Consumer;
import javafx.beans.binding.BooleanExpression;
import javafx.beans.property.ReadOnlyBooleanWrapper;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities;
import sluice.collection.EntitySelector;
import sluice.fx.internal.scope.Switch;
import sluice.fx.internal.scope.Tie;
import sluice.fx.internal.scope.Ties;
import sluice.store.Selector;

/** Feeds a list from one selector at a time. FX thread only. */
public final class RowSource<K, V> {
    private final Ties ties;
    private final KeyedList<K, V> list;
    private final Switch<Entities<K, V>> shown;
    private @Nullable Selector<Entities<K, V>> first;
    private @Nullable ReadOnlyBooleanWrapper behind;

    public RowSource(Ties ties, KeyedList<K, V> list, Consumer<Entities<K, V>> show) {
        this.ties = ties;
        this.list = list;
        this.shown = new Switch<>(ties, show);
        list.source = shown;
    }

    /** Later selectors must wait for the same work in the background as the first. */
    public void follow(EntitySelector<K, V> rows) {
        first = first == null ? rows : first;
        list.thorough = !Keyed.isInBackground(rows);
        shown.to(rows);
    }

    public BooleanExpression isCatchingUp() {
        if (behind == null) {
            ReadOnlyBooleanWrapper flag = new ReadOnlyBooleanWrapper();
            behind = flag;
            if (first != null) {
                Selector<Boolean> catchingUp = first.isCatchingUp();
                Switch<Boolean> source = new Switch<>(ties, flag::set);
                ties.add(Tie.of(() -> {
                    source.to(catchingUp);
                    return () -> flag.set(false);
                }));
            }
        }
        return behind.getReadOnlyProperty();
    }
}
