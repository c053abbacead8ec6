package sluice.fx.internal.form;

import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import javafx.beans.value.ChangeListener;
import javafx.beans.value.ObservableValue;
import javafx.event.ActionEvent;
import javafx.event.Event;
import javafx.event.EventHandler;
import javafx.scene.Node;
import javafx.scene.Scene;
import javafx.scene.control.ButtonType;
import javafx.scene.control.DialogPane;
import javafx.scene.control.Tab;
import javafx.stage.Window;
import javafx.stage.WindowEvent;
import org.jspecify.annotations.Nullable;
import sluice.form.OpenForm;
import sluice.fx.internal.scope.Question;
import sluice.fx.internal.scope.Tie;
import sluice.fx.internal.scope.Ties;
import sluice.store.Action;

/** Keeps dialogs, windows and tabs open for a form's sake. FX thread only. */
public final class Closing {
    private final FormTies<?> form;
    private final Ties ties;
    private boolean passing;

    public Closing(FormTies<?> form) {
        this.form = form;
        this.ties = form.ties;
    }

    public void submitOn(DialogPane pane, ButtonType type) {
        Node button = pane.lookupButton(type);
        if (button == null) {
            throw new IllegalArgumentException(
                    "The dialog has no button " + type.getText() + ". It has " + pane.getButtonTypes());
        }
        ties.add(Tie.filtering(button, ActionEvent.ACTION, press -> {
            if (!passing) {
                press.consume();
                form.view.submit().thenAccept(done -> {
                    Window window =
                            pane.getScene() == null ? null : pane.getScene().getWindow();
                    // What was typed since is still to be submitted.
                    if (done && window != null && window.isShowing() && !ties.isClosed() && !form.isDirty()) {
                        press(button);
                    }
                });
            }
        }));
    }

    /** Not by fire(), which does nothing once the button is disabled. */
    private void press(Node button) {
        passing = true;
        try {
            button.fireEvent(new ActionEvent());
        } finally {
            passing = false;
        }
    }

    public void askBefore(Node node, BooleanSupplier mayDiscard) {
        onCloseRequest(node.sceneProperty(), request -> ask(request, mayDiscard));
        askBeforeLeaving(() -> node, mayDiscard);
        if (node instanceof DialogPane pane) {
            ties.add(Tie.filtering(pane, ActionEvent.ACTION, press -> {
                if (pane.getButtonTypes().stream()
                        .anyMatch(type -> type.getButtonData().isCancelButton()
                                && pane.lookupButton(type) == press.getTarget())) {
                    ask(press, mayDiscard);
                }
            }));
        }
    }

    private void onCloseRequest(ObservableValue<Scene> scene, EventHandler<WindowEvent> filter) {
        ObservableValue<Window> window = scene.flatMap(Scene::windowProperty);
        ChangeListener<Window> moved = (unused, before, after) -> {
            Optional.ofNullable(before).ifPresent(it -> it.removeEventFilter(WindowEvent.WINDOW_CLOSE_REQUEST, filter));
            Optional.ofNullable(after).ifPresent(it -> it.addEventFilter(WindowEvent.WINDOW_CLOSE_REQUEST, filter));
        };
        ties.add(Tie.of(() -> {
            window.addListener(moved);
            moved.changed(window, null, window.getValue());
            return () -> {
                moved.changed(window, window.getValue(), null);
                window.removeListener(moved);
            };
        }));
    }

    public void askBefore(Tab tab, BooleanSupplier mayDiscard) {
        BooleanSupplier inFront = () -> {
            tab.getTabPane().getSelectionModel().select(tab);
            return mayDiscard.getAsBoolean();
        };
        onCloseRequest(tab.tabPaneProperty().flatMap(Node::sceneProperty), request -> ask(request, inFront));
        askBeforeLeaving(tab::getTabPane, inFront);
        EventHandler<Event> own = tab.getOnCloseRequest();
        tab.setOnCloseRequest(request -> {
            ask(request, mayDiscard);
            if (own != null && !request.isConsumed()) {
                own.handle(request);
            }
        });
    }

    private void askBeforeLeaving(Supplier<@Nullable Node> place, BooleanSupplier mayDiscard) {
        new Question(place, this::hasChanges, () -> answerOf(mayDiscard)).keepWhileActive(ties);
    }

    private boolean hasChanges() {
        return !ties.isClosed() && form.isDirty();
    }

    private Optional<Action> answerOf(BooleanSupplier mayDiscard) {
        Action discard = form.action(OpenForm::discard); // The selection may change while the question is open.
        return mayDiscard.getAsBoolean() ? Optional.of(discard) : Optional.empty();
    }

    private void ask(Event request, BooleanSupplier mayDiscard) {
        if (!request.isConsumed() && hasChanges()) {
            answerOf(mayDiscard).ifPresentOrElse(ties::dispatchQuietly, request::consume);
        }
    }
}
