package sluice.fx.internal.routes;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import javafx.scene.Node;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.Pane;
import org.jspecify.annotations.Nullable;
import sluice.fx.internal.scope.Question;
import sluice.fx.internal.scope.Switch;
import sluice.fx.internal.scope.Tie;
import sluice.fx.internal.scope.Ties;
import sluice.navigation.Navigation;
import sluice.navigation.internal.Trail;
import sluice.navigation.internal.Trail.Visit;

/**
 * Shows the view of the current route in a pane. The others that back and forward lead to are kept suspended, and with
 * them all that the user has done in their controls. FX thread only.
 */
public final class Routes<R> {
    /** A view as a pane needs it. */
    public record Page(Node root, Ties ties) {}

    private final Ties ties;
    private final Pane pane;
    private final Navigation<R> navigation;
    private final Function<? super R, Page> load;
    private final Map<Visit<R>, Page> pages = new HashMap<>();
    private final Map<Page, Node> focusOwners = new HashMap<>();
    private @Nullable Page shown;
    private @Nullable Trail<R> upcoming;
    private boolean updating;

    public Routes(Ties ties, Pane pane, Navigation<R> navigation, Function<? super R, Page> load) {
        this.ties = ties;
        this.pane = pane;
        this.navigation = navigation;
        this.load = load;
    }

    public void start() {
        ties.onClose(() -> List.copyOf(pages.values()).forEach(page -> page.ties.close()));
        Leaving leaving = new Leaving(ties, () -> shown);
        ties.add(Tie.of(() -> navigation.routing().guard(ties.store, leaving)));
        RouteKeys.install(ties, pane, navigation);
        new Switch<Trail<R>>(ties, this::show).to(navigation.routing().slice);
    }

    /** A view may go on to another route while it is being made. */
    private void show(Trail<R> trail) {
        upcoming = trail;
        if (updating) {
            return;
        }
        updating = true;
        try {
            while (upcoming != null) {
                Trail<R> next = upcoming;
                upcoming = null;
                apply(next);
            }
        } finally {
            updating = false;
        }
    }

    private void apply(Trail<R> trail) {
        Page left = shown;
        Page page = pages.get(trail.current());
        if (page == null || page.ties.isClosed()) {
            page = make(trail.current());
        }
        if (page != left || page == null) {
            if (left != null) {
                noteFocus(left);
            }
            shown = page;
            enter(page);
            // Last, so that a query which both show stays loaded.
            if (left != null) {
                left.ties.suspend();
            }
        }
        Set<Visit<R>> reachable = Set.copyOf(trail.visits());
        Map.copyOf(pages).forEach((visit, its) -> {
            if (!reachable.contains(visit)) {
                pages.remove(visit);
                focusOwners.remove(its);
                its.ties.close();
            }
        });
    }

    private @Nullable Page make(Visit<R> visit) {
        try {
            Page page = load.apply(visit.route());
            pages.remove(visit);
            if (pages.containsValue(page) || page.ties.isClosed()) {
                throw new IllegalArgumentException(
                        "Each call must load a new view, but this one has been given before");
            }
            pages.put(visit, page);
            return page;
        } catch (RuntimeException failure) {
            ties.store.report(new IllegalStateException(
                    "Making the view for the route " + visit.route() + " threw: " + failure, failure));
            return null;
        }
    }

    private void noteFocus(Page page) {
        Node owner = pane.getScene() == null ? null : pane.getScene().getFocusOwner();
        if (owner != null && Question.isWithin(owner, page.root)) {
            focusOwners.put(page, owner);
        }
    }

    private void enter(@Nullable Page page) {
        if (pane instanceof BorderPane frame) {
            frame.setCenter(page == null ? null : page.root);
        } else {
            pane.getChildren().setAll(page == null ? List.of() : List.of(page.root));
        }
        if (page != null) {
            page.ties.resume();
            Node owner = focusOwners.remove(page);
            if (owner != null) {
                owner.requestFocus();
            }
        }
    }
}
