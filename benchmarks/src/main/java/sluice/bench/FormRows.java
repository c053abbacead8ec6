package sluice.bench;

import static sluice.bench.Report.median;
import static sluice.bench.Report.onFx;
import static sluice.bench.saving.Saving.print;
import static sluice.bench.saving.Saving.require;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import sluice.bench.saving.Saving;
import sluice.form.Field;
import sluice.form.FieldGroup;
import sluice.form.FieldRows;
import sluice.form.Form;
import sluice.form.Notation;
import sluice.form.OpenForm;
import sluice.fx.BoundForm;
import sluice.fx.FxStore;
import sluice.fx.ViewScope;
import sluice.sqlite.Sqlite;
import sluice.store.Selector;
import sluice.store.Store;

/**
 * What a keystroke costs the FX thread in a form with rows of six fields, each bound to a text field, whose draft is
 * saved.
 */
final class FormRows {
    private static final int KEYS = 2000;

    record Line(int id, String a, String b, String c, String d, String e, int quantity) {}

    record Order(List<Line> lines) {}

    private static final List<Field<Line, String>> TEXTS = List.of(
            Field.of("a", Line::a).required(),
            Field.of("b", Line::b).required(),
            Field.of("c", Line::c).required(),
            Field.of("d", Line::d).required(),
            Field.of("e", Line::e).required());
    private static final Field<Line, Integer> QUANTITY = Field.of("quantity", Line::quantity);
    private static final FieldRows<Order, Integer, Line> LINES = FieldRows.of(
                    "lines",
                    Order::lines,
                    Line::id,
                    FieldGroup.of(
                            Stream.<Field<Line, ?>>concat(TEXTS.stream(), Stream.of(QUANTITY))
                                    .toList(),
                            (old, draft) -> new Line(
                                    old.id,
                                    draft.get(TEXTS.get(0)),
                                    draft.get(TEXTS.get(1)),
                                    draft.get(TEXTS.get(2)),
                                    draft.get(TEXTS.get(3)),
                                    draft.get(TEXTS.get(4)),
                                    draft.get(QUANTITY))))
            .check(lines -> !lines.isEmpty(), "Add a line");

    private final Store store;
    private final List<TextField> quantities = new ArrayList<>();
    private final Label total = new Label();
    private final Label message = new Label();
    private final Button save = new Button();
    private final VBox pane = new VBox();
    private final Random random = new Random(1);

    private FormRows(int rows, Path folder) {
        Order order = new Order(IntStream.range(0, rows)
                .mapToObj(id -> new Line(id, "a", "b", "c", "d", "e", 1))
                .toList());
        Form<Integer, Order> edit = Form.of(
                "edit",
                (Integer key) -> Selector.constant(Optional.of(order)),
                List.of(LINES),
                (old, draft) -> new Order(draft.get(LINES)));
        store = FxStore.builder()
                .add(Sqlite.persistence(folder)
                        .drafts(edit, Integer.class, Order.class)
                        .build())
                .build();
        BoundForm<Order> form = ViewScope.of(store).form(edit, 1);
        form.bindRows(pane, LINES, (row, id) -> {
            HBox box = new HBox();
            for (Field<Line, String> cell : TEXTS) {
                TextField text = new TextField();
                row.bind(text, LINES.at(id, cell));
                box.getChildren().add(text);
            }
            TextField quantity = new TextField();
            row.bind(quantity, LINES.at(id, QUANTITY), Notation.INTEGER);
            quantities.add(quantity);
            box.getChildren().add(quantity);
            return box;
        });
        total.textProperty()
                .bind(form.select(open -> open.rows(LINES).sum(Line::quantity).map(BigDecimal::toString), ""));
        message.textProperty().bind(form.message());
        save.disableProperty().bind(form.is(OpenForm::canSubmit).not());
    }

    /** Types ten keys into one cell after another. */
    private double microsPerKey() {
        double[] micros = new double[KEYS];
        TextField cell = quantities.get(0);
        for (int key = 0; key < KEYS; key++) {
            cell = key % 10 == 0 ? quantities.get(random.nextInt(quantities.size())) : cell;
            TextField typedInto = cell;
            String text = String.valueOf(2 + random.nextInt(1000));
            micros[key] = onFx(() -> {
                long start = System.nanoTime();
                typedInto.replaceText(0, typedInto.getLength(), text);
                return (System.nanoTime() - start) / 1e3;
            });
        }
        require(onFx(() -> !save.isDisabled()
                && Integer.parseInt(total.getText())
                        == quantities.stream()
                                .mapToInt(text -> Integer.parseInt(text.getText()))
                                .sum()));
        return Arrays.stream(micros).average().orElseThrow();
    }

    static void report() throws IOException {
        Path root = Files.createTempDirectory("sluice-forms");
        List<FormRows> forms =
                onFx(() -> List.of(new FormRows(10, root.resolve("few")), new FormRows(1000, root.resolve("many"))));
        try {
            double[][] micros = new double[2][9];
            for (int round = -15; round < micros[0].length; round++) {
                for (int size = 0; size < 2; size++) {
                    micros[size][Math.max(0, round)] = forms.get(size).microsPerKey();
                }
            }
            System.out.println("\nForm rows");
            print(
                    "a keystroke takes %.1f us with 10 rows, and %.1f us with 1,000 (%.2fx)",
                    median(micros[0]), median(micros[1]), median(micros[1]) / median(micros[0]));
        } finally {
            forms.forEach(form -> form.store.close());
            Saving.deleteAll(root);
        }
    }
}
