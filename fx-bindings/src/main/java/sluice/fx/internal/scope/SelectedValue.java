package sluice.fx.internal.scope;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.Map;
import javafx.beans.InvalidationListener;
import javafx.beans.value.ChangeListener;
import javafx.beans.value.ObservableValue;
import org.jspecify.annotations.Nullable;
import sluice.store.Selector;

/**
 * A selector as an observable value. Each listener is a subscriber of the store in its own right, so the store's rules
 * on order, failure and dialogs hold for it; with no listener there is no subscription.
 */
public final class SelectedValue<T extends @Nullable Object> implements ObservableValue<T> {
    private final Ties ties;
    private final Selector<T> selector;
    /** What listeners are told is the source: this, or a wrapper of it. */
    private final ObservableValue<T> source;

    private @Nullable Link first;

    /** The other links, by listener. Most values have none, and some have thousands. */
    private @Nullable Map<Registration, Link> others;

    private record Registration(Object listener, boolean wantsValues) {}

    public SelectedValue(Ties ties, Selector<T> selector, @Nullable ObservableValue<T> wrapper) {
        this.ties = ties;
        this.selector = requireNonNull(selector, "selector");
        this.source = wrapper == null ? this : wrapper;
    }

    private final class Link extends Follower<T> {
        private final Object listener;
        private final boolean wantsValues;
        /** Of the same listener, added before. */
        private @Nullable Link twin;

        Link(Object listener, boolean wantsValues) {
            super(ties, selector);
            this.listener = requireNonNull(listener, "listener");
            this.wantsValues = wantsValues;
        }

        @Override
        Ties ties() {
            return ties;
        }

        @Override
        Selector<T> selector() {
            return selector;
        }

        @Override
        @SuppressWarnings("unchecked") // As it was added.
        void changed(T before, T after) {
            if (wantsValues) {
                ((ChangeListener<? super T>) listener).changed(source, before, after);
            } else {
                ((InvalidationListener) listener).invalidated(source);
            }
        }
    }

    @Override
    public T getValue() {
        Link link = ties.store.isStoreThread() ? anyLink() : null;
        return link != null ? link.value() : ties.store.shown().get(selector);
    }

    private @Nullable Link anyLink() {
        return first != null || others == null || others.isEmpty()
                ? first
                : others.values().iterator().next();
    }

    private void add(Object listener, boolean wantsValues) {
        // A skin or a binding may still attach to a closed view; it then simply hears nothing.
        if (!ties.isClosed()) {
            Link link = ties.add(new Link(listener, wantsValues));
            if (first == null) {
                first = link;
            } else {
                if (others == null) {
                    others = new LinkedHashMap<>(4);
                }
                link.twin = others.put(new Registration(listener, wantsValues), link);
            }
        }
    }

    private void remove(Object listener, boolean wantsValues) {
        Registration registration = new Registration(listener, wantsValues);
        Link link = others == null ? null : others.remove(registration);
        if (link != null && link.twin != null) {
            requireNonNull(others).put(registration, link.twin);
        } else if (link == null
                && first != null
                && first.wantsValues == wantsValues
                && listener.equals(first.listener)) {
            link = first;
            first = null;
        }
        if (link != null) {
            ties.remove(link);
        }
    }

    @Override
    public void addListener(ChangeListener<? super T> listener) {
        add(listener, true);
    }

    @Override
    public void removeListener(ChangeListener<? super T> listener) {
        remove(listener, true);
    }

    @Override
    public void addListener(InvalidationListener listener) {
        add(listener, false);
    }

    @Override
    public void removeListener(InvalidationListener listener) {
        remove(listener, false);
    }

    @Override
    public String toString() {
        return selector.toString();
    }
}
