package sluice.fx.internal.routes;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import javafx.application.Platform;
import org.jspecify.annotations.Nullable;
import sluice.fx.internal.routes.Routes.Page;
import sluice.fx.internal.scope.Question;
import sluice.fx.internal.scope.Ties;
import sluice.navigation.internal.Routing;
import sluice.store.Action;
import sluice.store.internal.Lifecycle;

/** Lets the dirty forms of a route's view ask before it is left. FX thread only. */
final class Leaving implements Routing.Guard {
    private final Ties ties;
    private final Supplier<@Nullable Page> shown;
    /** The latest move, while the user is being asked. */
    private @Nullable Runnable waiting;

    Leaving(Ties ties, Supplier<@Nullable Page> shown) {
        this.ties = ties;
        this.shown = shown;
    }

    @Override
    public void beforeLeaving(Runnable leave) {
        Page page = shown.get();
        if (page == null || Question.within(page.root(), ties.store).isEmpty()) {
            leave.run();
            return;
        }
        page.ties().commitHeldInput();
        // What was typed, or a discard in the same batch, has to arrive first.
        Lifecycle.of(ties.store).whenSettled(() -> {
            if (shown.get() != page) {
                beforeLeaving(leave);
            } else if (waiting != null) {
                waiting = leave;
            } else if (Question.within(page.root(), ties.store).stream()
                    .noneMatch(it -> it.isDue().getAsBoolean())) {
                leave.run();
            } else {
                waiting = leave;
                Platform.runLater(() -> ask(page)); // A dialog must not hold the store up.
            }
        });
    }

    /** No draft is discarded unless all may be, and none after a sign-out has taken the view away. */
    private void ask(Page page) {
        try {
            List<Action> discards = new ArrayList<>();
            for (Question question : Question.within(page.root(), ties.store)) {
                if (shown.get() == page && question.isDue().getAsBoolean()) {
                    Optional<Action> discard = question.ask().get();
                    if (discard.isEmpty()) {
                        return;
                    }
                    discards.add(discard.get());
                }
            }
            Runnable leave = waiting;
            if (leave != null && shown.get() == page && !ties.isClosed()) {
                ties.store.execute(() -> {
                    discards.forEach(ties.store::dispatch);
                    leave.run();
                });
            }
        } finally {
            waiting = null;
        }
    }
}
