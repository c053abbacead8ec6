package sluice.fx.inspector;

import java.time.Duration;
import java.util.Locale;
import java.util.function.Function;
import javafx.beans.property.SimpleStringProperty;
import javafx.scene.control.TableCell;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import javafx.scene.control.Tooltip;

final class Tables {
    private Tables() {}

    static <T> void addColumn(TableView<T> table, String title, double width, Function<T, String> text) {
        TableColumn<T, String> column = new TableColumn<>(title);
        column.setCellValueFactory(row -> new SimpleStringProperty(text.apply(row.getValue())));
        column.setCellFactory(unused -> cellWithTooltip());
        column.setPrefWidth(width);
        column.setSortable(false);
        table.getColumns().add(column);
        table.setColumnResizePolicy(TableView.CONSTRAINED_RESIZE_POLICY_ALL_COLUMNS);
    }

    private static <T> TableCell<T, String> cellWithTooltip() {
        TableCell<T, String> cell = new TableCell<>();
        cell.textProperty().bind(cell.itemProperty());
        cell.tooltipProperty().bind(cell.itemProperty().map(text -> text.length() > 20 ? new Tooltip(text) : null));
        return cell;
    }

    static String text(Duration time) {
        double millis = time.toNanos() / 1e6;
        if (millis < 1000) {
            return String.format(Locale.ROOT, millis < 10 ? "%.2f ms" : "%.0f ms", millis);
        }
        return millis < 120_000 ? String.format(Locale.ROOT, "%.1f s", millis / 1000) : time.toMinutes() + " min";
    }
}
