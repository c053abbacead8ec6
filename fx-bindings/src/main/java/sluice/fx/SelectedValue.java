package sluice.fx;

import static java.util.Objects.requireNonNull;

import javafx.beans.InvalidationListener;
import javafx.beans.value.ChangeListener;
import javafx.beans.value.ObservableValue;
import org.jspecify.annotations.Nullable;
import sluice.store.Selector;

/**
 * A selector as an observable value. Each listener is a subscriber of the store in its own right, so the store's rules
 * on order, failure and dialogs hold for it; with no listener there is no subscription.
 */
final class SelectedValue<T extends @Nullable Object> implements ObservableValue<T> {
    private final Ties ties;
    private final Selector<T> selector;
    /** What listeners are told is the source: this, or a wrapper of it. */
    private final ObservableValue<T> source;

    private @Nullable Link links;

    SelectedValue(Ties ties, Selector<T> selector, @Nullable ObservableValue<T> wrapper) {
        this.ties = ties;
        this.selector = requireNonNull(selector, "selector");
        this.source = wrapper == null ? this : wrapper;
    }

    private final class Link extends Follower<T> {
        private final Object listener;
        private final boolean wantsValues;
        private @Nullable Link sibling;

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
        return links != null && ties.store.isStoreThread()
                ? links.value()
                : ties.store.shown().get(selector);
    }

    private void add(Object listener, boolean wantsValues) {
        // A skin or a binding may still attach to a closed view; it then simply hears nothing.
        if (!ties.isClosed()) {
            Link link = ties.add(new Link(listener, wantsValues));
            link.sibling = links;
            links = link;
        }
    }

    private void remove(Object listener, boolean wantsValues) {
        for (Link link = links, before = null; link != null; before = link, link = link.sibling) {
            if (link.wantsValues == wantsValues && listener.equals(link.listener)) {
                if (before == null) {
                    links = link.sibling;
                } else {
                    before.sibling = link.sibling;
                }
                ties.remove(link);
                return;
            }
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
