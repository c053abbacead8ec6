package sluice.bench;

import java.util.function.Supplier;
import javafx.scene.Scene;
import javafx.scene.control.ListView;
import javafx.stage.Stage;
import sluice.collection.EntitySelector;
import sluice.fx.ViewScope;

/** Work on 100,000 rows in a list view that is on screen. */
public abstract class ListWork extends Work {
    static final int SIZE = 100_000;

    abstract Runnable fill(ListView<Row> view, Supplier<Row> edits);

    @Override
    final Runnable prepare() {
        ListView<Row> view = new ListView<>();
        Runnable step = fill(view, Row.edits(SIZE));
        view.getItems().addListener(listListener());
        Stage stage = new Stage();
        stage.setScene(new Scene(view, 400, 600));
        stage.show();
        view.getSelectionModel().select(5);
        return step;
    }

    static Runnable bound(ListView<Row> view, EntitySelector<Integer, Row> rows, Supplier<Row> edits) {
        ViewScope scope = Row.scopeOn(SIZE);
        scope.bindItems(view, rows, Row::id);
        return () -> scope.dispatch(Row.PUT.with(edits.get()));
    }
}
