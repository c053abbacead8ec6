package sluice.fx.internal.scope;

import java.util.function.Supplier;
import javafx.beans.value.ChangeListener;
import javafx.beans.value.ObservableValue;
import javafx.event.Event;
import javafx.event.EventHandler;
import javafx.event.EventType;
import javafx.scene.Node;
import org.jspecify.annotations.Nullable;
import sluice.store.Subscription;

/** One connection of a view to the store or to a control, made and broken as its scope resumes and suspends. */
public abstract class Tie {
    @Nullable
    Tie previous;

    @Nullable
    Tie next;

    boolean attached;

    /** Whether it is a poll or a query, which stops while its scope rests. */
    boolean keepsWorkGoing() {
        return false;
    }

    /** When {@code resuming}, what changed meanwhile must be delivered. */
    protected abstract void attach(boolean resuming);

    protected abstract void detach();

    /** Delivers now what a resumed tie would hear of later in this notification. */
    void catchUpNow() {}

    /** Dispatches what the user has entered and this tie still holds back. */
    protected void commit() {}

    public static Tie of(Supplier<Subscription> connect) {
        return of(connect, false);
    }

    /** Returns one that is broken while its scope rests, too. */
    public static Tie ofWork(Supplier<Subscription> connect) {
        return of(connect, true);
    }

    private static Tie of(Supplier<Subscription> connect, boolean isWork) {
        return new Tie() {
            @Override
            boolean keepsWorkGoing() {
                return isWork;
            }

            private @Nullable Subscription subscription;

            @Override
            protected void attach(boolean resuming) {
                subscription = connect.get();
            }

            @Override
            protected void detach() {
                Subscription open = subscription;
                subscription = null;
                if (open != null) {
                    open.close();
                }
            }
        };
    }

    public static <T extends @Nullable Object> Tie listening(ObservableValue<T> value, Runnable onChange) {
        ChangeListener<T> listener = (observable, before, after) -> onChange.run();
        return of(() -> {
            value.addListener(listener);
            return () -> value.removeListener(listener);
        });
    }

    public static <E extends Event> Tie filtering(Node node, EventType<E> type, EventHandler<E> filter) {
        return of(() -> {
            node.addEventFilter(type, filter);
            return () -> node.removeEventFilter(type, filter);
        });
    }
}
