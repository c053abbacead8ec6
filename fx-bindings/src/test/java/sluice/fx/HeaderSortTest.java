package sluice.fx;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import javafx.application.Platform;
import javafx.beans.binding.BooleanExpression;
import javafx.beans.property.SimpleObjectProperty;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import javafx.scene.control.TextField;
import javafx.scene.control.cell.TextFieldTableCell;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.collection.Entities;
import sluice.collection.EntitySelector;
import sluice.store.Slice;

class HeaderSortTest extends FxTest {
    record Line(int id, Object first, int second) {}

    static final Slice<Entities<Integer, Line>> LINES = Slice.of("lines", Entities.keyedBy(Line::id));
    static final EntitySelector<Integer, Line> FOUND =
            EntitySelector.of(LINES).where(COUNT.<Predicate<Line>>map(hidden -> line -> line.id() % 10 >= hidden));
    static final List<String> LETTERS = List.of(
            "a",
            "A",
            "aa",
            "b",
            "c",
            "ch",
            "Ch",
            "d",
            "dz",
            "dž",
            "dz\u030c",
            "dzs",
            "e",
            "é",
            "e\u0301",
            "h",
            "l",
            "ll",
            "lj",
            "ñ",
            "o",
            "ö",
            "ø",
            "å",
            "a\u030a",
            "æ",
            "ss",
            "ß",
            "z",
            " ",
            "-",
            "1",
            "10",
            "\u0000",
            "я",
            "Ё",
            "ω",
            "中",
            "😀");
    static final Map<String, Function<Random, Object>> KINDS = new LinkedHashMap<>();

    static {
        double[] odd = {0.0, -0.0, Double.NaN, Double.NEGATIVE_INFINITY, Double.MIN_VALUE, 1, Math.nextUp(1.0)};
        KINDS.put("double", random -> random.nextBoolean() ? odd[random.nextInt(7)] : random.nextGaussian());
        KINDS.put("int", random -> random.nextInt(200) - 100);
        KINDS.put("long", random -> random.nextBoolean() ? random.nextLong() : Long.MIN_VALUE + random.nextInt(9));
        KINDS.put("decimal", random -> BigDecimal.valueOf(random.nextInt(200) - 100, random.nextInt(3)));
        KINDS.put("big integer", random -> BigInteger.TWO.pow(80).add(BigInteger.valueOf(random.nextInt(99))));
        KINDS.put("boolean", Random::nextBoolean);
        KINDS.put("character", random -> (char) random.nextInt(300));
        KINDS.put("enum", random -> DayOfWeek.of(1 + random.nextInt(7)));
        KINDS.put("date", random -> LocalDate.ofEpochDay(random.nextInt(900) - 400));
        KINDS.put("time", random -> LocalTime.ofSecondOfDay(random.nextInt(86_400)));
        KINDS.put("instant", HeaderSortTest::instant);
        KINDS.put("local", random -> LocalDateTime.ofInstant(instant(random), ZoneOffset.UTC));
        KINDS.put("offset", random -> instant(random).atOffset(ZoneOffset.ofHours(random.nextInt(3))));
        KINDS.put("zoned", random -> instant(random).atZone(ZoneOffset.ofHours(random.nextInt(3))));
        KINDS.put("old date", random -> Date.from(instant(random)));
        KINDS.put("duration", random -> Duration.ofMillis(random.nextInt(4000) - 2000));
        KINDS.put("other", random -> new UUID(random.nextInt(5), random.nextLong()));
        KINDS.put("text", HeaderSortTest::text);
        KINDS.put("long text", random -> "The same beginning. ".repeat(random.nextBoolean() ? 1 : 15) + text(random));
    }

    final Random random = new Random(1);
    final AtomicInteger cellsRead = new AtomicInteger();
    final Set<Boolean> readOnFxThread = new CopyOnWriteArraySet<>();
    TableView<Line> table;
    TableColumn<Line, Object> first;
    TableColumn<Line, Integer> second;

    static Instant instant(Random random) {
        return Instant.ofEpochSecond(
                (random.nextInt(5) - 2) * 1_000_000_000L + random.nextInt(3),
                random.nextInt(3) * random.nextLong(400_000_000));
    }

    static String text(Random random) {
        StringBuilder text = new StringBuilder();
        for (int length = random.nextInt(9); length > 0; length--) {
            text.append(LETTERS.get(random.nextInt(random.nextBoolean() ? 8 : LETTERS.size())));
        }
        return text.toString();
    }

    static Set<String> kinds() {
        return KINDS.keySet();
    }

    @BeforeEach
    void makeTable() {
        fx(() -> {
            store.add(LINES);
            table = new TableView<>();
            first = new TableColumn<>("First");
            first.setCellValueFactory(cell -> {
                cellsRead.incrementAndGet();
                readOnFxThread.add(Platform.isFxApplicationThread());
                return new SimpleObjectProperty<>(cell.getValue().first());
            });
            second = new TableColumn<>("Second");
            second.setCellValueFactory(
                    cell -> new SimpleObjectProperty<>(cell.getValue().second()));
            table.getColumns().addAll(List.of(first, second));
        });
    }

    private void put(IntStream ids, Function<Random, Object> kind) {
        store.dispatch(LINES.set(store.get(LINES)
                .putAll(ids.mapToObj(id -> new Line(id, kind.apply(random), random.nextInt(3)))
                        .toList())));
    }

    private void assertSortedAsJavaFxWould() {
        List<Line> expected = new ArrayList<>(store.get(FOUND).asList());
        expected.sort(table.getComparator());
        assertThat(List.copyOf(table.getItems())).isEqualTo(expected);
    }

    private void sortSearchAndEdit(Function<Random, Object> kind) {
        Function<Random, Object> orEmpty = random -> random.nextInt(40) == 0 ? null : kind.apply(random);
        put(IntStream.range(0, 1500), orEmpty);
        scope.bindItems(table, FOUND, Line::id);
        table.getSortOrder().setAll(List.of(first, second));
        assertSortedAsJavaFxWould();
        first.setSortType(TableColumn.SortType.DESCENDING);
        put(random.ints(60, 0, 1600), orEmpty);
        put(random.ints(1, 0, 1600), orEmpty);
        assertSortedAsJavaFxWould();
        store.dispatch(COUNT.set(3));
        assertSortedAsJavaFxWould();
    }

    @ParameterizedTest
    @MethodSource("kinds")
    void everyKindOfValueSortsAsInJavaFx(String kind) {
        fx(() -> sortSearchAndEdit(KINDS.get(kind)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"cs", "da", "de", "es", "fr", "hr", "hu", "ru", "sv"})
    void textSortsByTheRulesOfTheUsersLanguage(String language) {
        Locale before = Locale.getDefault();
        Locale.setDefault(Locale.forLanguageTag(language));
        try {
            fx(() -> sortSearchAndEdit(HeaderSortTest::text));
        } finally {
            Locale.setDefault(before);
        }
    }

    @Test
    void aColumnsOwnComparatorIsUsed() {
        fx(() -> {
            first.setComparator(
                    (a, b) -> String.valueOf(a).length() - String.valueOf(b).length());
            sortSearchAndEdit(HeaderSortTest::text);
        });
    }

    @Test
    void aSortReadsEachCellOnceAndASearchHardlyAny() {
        fx(() -> {
            put(IntStream.range(0, 50_000), Random::nextDouble);
            scope.bindItems(table, FOUND, Line::id);
            table.getSortOrder().add(first);
            assertThat(cellsRead.getAndSet(0)).isBetween(50_000, 50_100);
            List.of(1, 9, 0).forEach(hidden -> store.dispatch(COUNT.set(hidden)));
            assertThat(cellsRead.get()).isLessThan(100);
            assertSortedAsJavaFxWould();
        });
    }

    @Test
    void inTheBackgroundATableKeepsItsRowsAndSelectionUntilItIsSorted() {
        BoundItems<Integer, Line> items = call(() -> {
            put(IntStream.range(0, 5000), Random::nextDouble);
            return scope.bindItems(table, FOUND.inBackground(), Line::id);
        });
        show(() -> table);
        until(() -> !items.isCatchingUp().get());
        fx(() -> {
            table.getSelectionModel().select(77);
            cellsRead.set(0);
            readOnFxThread.clear();
            table.getSortOrder().add(first);
            assertThat(readOnFxThread).doesNotContain(true);
            assertThat(items.isCatchingUp().get()).isTrue();
            assertThat(table.getItems().size()).isEqualTo(5000);
            put(IntStream.of(77), unused -> -1.0);
            assertThat(table.getItems().get(77).first()).isEqualTo(-1.0);
        });
        until(() -> !items.isCatchingUp().get());
        fx(() -> {
            assertSortedAsJavaFxWould();
            assertThat(table.getSelectionModel().getSelectedIndices()).containsExactly(0);
            store.dispatch(COUNT.set(5));
            first.setSortType(TableColumn.SortType.DESCENDING);
            assertThat(table.getItems().size()).isEqualTo(5000);
        });
        until(() -> !items.isCatchingUp().get());
        fx(() -> {
            assertSortedAsJavaFxWould();
            assertThat(table.getSelectionModel().getSelectedIndices()).containsExactly(2499);
        });
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aCellThatThrowsIsReportedAndLeavesTheRowsAndTheSelectionWorking(boolean inBackground) {
        BoundItems<Integer, Line> items = call(() -> {
            put(IntStream.range(0, 5000), Random::nextDouble);
            second.setCellValueFactory(
                    cell -> new SimpleObjectProperty<>(1 / (cell.getValue().id() - 4000)));
            return scope.bindItems(table, inBackground ? FOUND.inBackground() : FOUND, Line::id);
        });
        show(() -> table);
        until(() -> !items.isCatchingUp().get());
        fx(() -> table.getSortOrder().add(second));
        until(() -> !errors.isEmpty() && !items.isCatchingUp().get());
        assertThat(errors.remove(0)).hasRootCauseInstanceOf(ArithmeticException.class);
        fx(() -> {
            assertThat(table.getItems().size()).isEqualTo(5000);
            table.getSelectionModel().select(3);
            assertThat(table.getSelectionModel().getSelectedIndices()).containsExactly(3);
        });
    }

    @Test
    void aCellThatIsBeingEditedStaysOnScreenWhenASortTakesItsRowAway() {
        TableColumn<Line, String> text = call(() -> new TableColumn<>("Text"));
        show(() -> {
            put(IntStream.range(0, 2000), Random::nextDouble);
            text.setCellValueFactory(cell -> new SimpleObjectProperty<>("old"));
            text.setCellFactory(TextFieldTableCell.forTableColumn());
            table.getColumns().add(text);
            table.setEditable(true);
            scope.bindItems(table, FOUND, Line::id);
            return table;
        });
        fx(() -> table.edit(2, text));
        frame();
        robot.write("h");
        fx(() -> table.getSortOrder().add(first));
        frame();
        robot.write("i");
        fx(() -> {
            assertThat(table.getItems().get(table.getEditingCell().getRow()).id())
                    .isEqualTo(2);
            assertThat(((TextField) stage.getScene().getFocusOwner()).getText()).isEqualTo("hi");
        });
    }

    @Test
    void catchingUpEndsWithTheScope() {
        fx(() -> {
            put(IntStream.range(0, 5000), Random::nextDouble);
            BooleanExpression behind =
                    scope.bindItems(table, FOUND.inBackground(), Line::id).isCatchingUp();
            assertThat(behind.get()).isTrue();
            scope.close();
            assertThat(behind.get()).isFalse();
        });
    }
}
