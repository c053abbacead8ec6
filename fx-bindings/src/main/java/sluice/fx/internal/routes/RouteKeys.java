package sluice.fx.internal.routes;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import javafx.beans.value.ChangeListener;
import javafx.event.EventHandler;
import javafx.scene.Node;
import javafx.scene.Scene;
import javafx.scene.input.InputEvent;
import javafx.scene.input.KeyCombination;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseButton;
import javafx.scene.input.MouseEvent;
import org.jspecify.annotations.Nullable;
import sluice.fx.internal.scope.Question;
import sluice.fx.internal.scope.Tie;
import sluice.fx.internal.scope.Ties;
import sluice.navigation.Navigation;

/** The keys and mouse buttons for back and forward, for all the panes of routes in one scene. FX thread only. */
final class RouteKeys implements EventHandler<InputEvent> {
    private static final boolean MAC = System.getProperty("os.name", "").startsWith("Mac");
    private static final KeyCombination BACK = KeyCombination.valueOf(MAC ? "Meta+Open Bracket" : "Alt+Left");
    private static final KeyCombination FORWARD = KeyCombination.valueOf(MAC ? "Meta+Close Bracket" : "Alt+Right");

    private record Host(Ties ties, Node pane, Navigation<?> navigation) {
        Stream<Node> upwards() {
            return Stream.iterate(pane, Objects::nonNull, Node::getParent);
        }

        boolean canMove(boolean back) {
            return !pane.isDisabled()
                    && upwards().allMatch(Node::isVisible)
                    && ties.store.get(back ? navigation.canGoBack() : navigation.canGoForward());
        }

        /** The innermost around the event comes first, and of the others the outermost. */
        long rank(@Nullable Node target) {
            return Question.isWithin(target, pane)
                    ? -upwards().count()
                    : upwards().count();
        }
    }

    private final List<Host> hosts = new ArrayList<>();

    private RouteKeys() {}

    static void install(Ties ties, Node pane, Navigation<?> navigation) {
        Host host = new Host(ties, pane, navigation);
        ChangeListener<@Nullable Scene> moved = (scene, from, to) -> move(host, from, to);
        ties.add(Tie.of(() -> {
            pane.sceneProperty().addListener(moved);
            move(host, null, pane.getScene());
            return () -> {
                move(host, pane.getScene(), null);
                pane.sceneProperty().removeListener(moved);
            };
        }));
    }

    private static void move(Host host, @Nullable Scene from, @Nullable Scene to) {
        if (from != null) {
            of(from).hosts.remove(host);
        }
        if (to != null) {
            of(to).hosts.add(host);
        }
    }

    private static RouteKeys of(Scene scene) {
        return (RouteKeys) scene.getProperties().computeIfAbsent(RouteKeys.class, unused -> {
            RouteKeys keys = new RouteKeys();
            // Filters, since a text field consumes every key.
            scene.addEventFilter(KeyEvent.KEY_PRESSED, keys);
            scene.addEventFilter(MouseEvent.MOUSE_PRESSED, keys);
            return keys;
        });
    }

    @Override
    public void handle(InputEvent event) {
        boolean back = is(event, BACK, MouseButton.BACK);
        if (back || is(event, FORWARD, MouseButton.FORWARD)) {
            Node target = event.getTarget() instanceof Node node ? node : null;
            hosts.stream()
                    .filter(host -> host.canMove(back))
                    .min(Comparator.comparingLong(host -> host.rank(target)))
                    .ifPresent(host -> {
                        event.consume();
                        host.ties.dispatchQuietly(back ? host.navigation.back() : host.navigation.forward());
                    });
        }
    }

    private static boolean is(InputEvent event, KeyCombination keys, MouseButton button) {
        return event instanceof KeyEvent key ? keys.match(key) : ((MouseEvent) event).getButton() == button;
    }
}
