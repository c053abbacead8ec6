package sluice.persist;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;
import static sluice.persist.BackEnd.savingIn;
import static sluice.persist.BackEnd.stored;

import com.google.gson.FieldNamingPolicy;
import com.google.gson.Gson;
import com.google.gson.JsonDeserializer;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import com.google.gson.JsonSerializer;
import com.google.gson.TypeAdapter;
import com.google.gson.annotations.SerializedName;
import com.google.gson.reflect.TypeToken;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import sluice.async.Outbox;
import sluice.async.Session;
import sluice.json.Json;
import sluice.store.Action;
import sluice.store.Reset;
import sluice.store.Slice;
import sluice.testing.TestStore;

/** What is saved comes back equal, or the first save says why not. */
@SuppressWarnings("NullOptional") // A null Optional must come back as it was.
class SavedValuesTest {
    sealed interface Shape {}

    record Circle(int radius, Optional<String> label) implements Shape {}

    record Box(int width, int height) implements Shape {}

    sealed interface Group extends Shape {}

    record Pair(Shape left, Shape right) implements Group {}

    record Nothing() implements Group {}

    enum Plain implements Shape {
        BLANK
    }

    sealed interface Result<T> {}

    record Ok<T>(T value) implements Result<T> {}

    record Many<T>(List<T> values) implements Result<List<T>> {}

    record Failed<T>(String why) implements Result<T> {}

    sealed interface Twins {
        interface Left {
            record Item(int size) implements Twins {}

            enum Side implements Twins {
                SAME
            }
        }

        interface Right {
            record Item(int size) implements Twins {}

            enum Hand implements Twins {
                SAME {
                    @Override
                    public String toString() {
                        return "same";
                    }
                }
            }
        }
    }

    record Cell(int row, int column) {}

    record Sheet(
            String title,
            List<Shape> shapes,
            Map<Cell, String> cells,
            Path file,
            Optional<LocalDate> due,
            Map<String, Object> extras) {}

    record Holder<T>(T value) {}

    record Trees(JsonObject object, JsonElement element, Shape shape) {}

    interface Open {}

    record Member(int size) implements Open {}

    static class Animal {
        String name = "any";
    }

    static class Dog extends Animal {}

    record Link(Link next) {}

    static final Sheet SHEET = new Sheet(
            null,
            List.of(new Box(2, 3), Plain.BLANK),
            Map.of(new Cell(1, 2), "x"),
            Path.of("notes/a.txt"),
            null,
            Map.of("size", 3));

    @TempDir
    Path folder;

    Json json = Json.standard();

    private <T> TestStore launch(Slice<T> slice, TypeToken<T> type) {
        return TestStore.of(savingIn(folder).json(json).slice(slice, type).build());
    }

    private <T> void save(T initial, T value, TypeToken<T> type) {
        Slice<T> slice = Slice.of("value", initial);
        try (TestStore test = launch(slice, type)) {
            test.dispatch(slice.set(value));
        }
    }

    private <T> T reopened(T initial, TypeToken<T> type) {
        Slice<T> slice = Slice.of("value", initial);
        try (TestStore test = launch(slice, type)) {
            return test.get(slice);
        }
    }

    @SuppressWarnings("unchecked")
    private static <T> TypeToken<Holder<T>> holding(TypeToken<T> type) {
        return (TypeToken<Holder<T>>) TypeToken.getParameterized(Holder.class, type.getType());
    }

    private <T> T roundTrip(T value, TypeToken<T> type) {
        save(new Holder<>(null), new Holder<>(value), holding(type));
        return reopened(new Holder<>(null), holding(type)).value;
    }

    static Stream<Arguments> values() {
        Shape circle = new Circle(1, Optional.of("c"));
        return Stream.of(
                arguments(SHEET, TypeToken.get(Sheet.class)),
                arguments(circle, TypeToken.get(Shape.class)),
                arguments(List.of(Set.of(1), List.of(2)), new TypeToken<List<Collection<Integer>>>() {}),
                arguments(
                        List.of(Locale.forLanguageTag("zh-Hans-CN"), Locale.UK, Locale.ROOT),
                        new TypeToken<List<Locale>>() {}),
                arguments(-0f, TypeToken.get(Float.class)),
                arguments(Map.of("a", Set.of(1, 2.0)), new TypeToken<Map<String, ?>>() {}),
                arguments(new HashMap<>(Map.of("a", 1)), new TypeToken<HashMap<String, Object>>() {}),
                arguments(Set.of(1, 2L), new TypeToken<Set<Object>>() {}),
                arguments(new Trees(null, null, circle), TypeToken.get(Trees.class)),
                arguments(new Circle(1, null), TypeToken.get(Circle.class)),
                arguments(new Pair(new Pair(circle, Plain.BLANK), new Nothing()), TypeToken.get(Shape.class)),
                arguments(Optional.of(circle), new TypeToken<Optional<Shape>>() {}),
                arguments(
                        Map.of(circle, Set.of(circle), Plain.BLANK, Set.of()),
                        new TypeToken<Map<Shape, Set<Shape>>>() {}),
                arguments(new Ok<>(new Cell(1, 2)), new TypeToken<Result<Cell>>() {}),
                arguments(new Ok<>(List.of(circle)), new TypeToken<Result<List<Shape>>>() {}),
                arguments(new Many<>(List.of(7L)), new TypeToken<Result<List<Long>>>() {}),
                arguments(new Failed<>("why"), new TypeToken<Result<Cell>>() {}),
                arguments(
                        List.of(
                                new Twins.Left.Item(1),
                                new Twins.Right.Item(1),
                                Twins.Left.Side.SAME,
                                Twins.Right.Hand.SAME),
                        new TypeToken<List<Twins>>() {}),
                arguments(Collections.singletonMap(new Cell(1, 1), null), new TypeToken<Map<Cell, String>>() {}),
                arguments(Map.of(LocalDate.EPOCH, Path.of("/a b/é")), new TypeToken<Map<LocalDate, Path>>() {}),
                arguments(Map.of(Path.of("a"), 1), new TypeToken<Map<Path, Integer>>() {}),
                arguments(Map.of(7L, true), new TypeToken<Map<Long, Boolean>>() {}),
                arguments(
                        Map.of("a", 1, "b", List.of(2L, 0.5, 0.1f, "text", Map.of("c", BigDecimal.TEN))),
                        new TypeToken<Map<String, Object>>() {}),
                arguments(
                        Arrays.asList(Optional.empty(), null, Optional.of(1)),
                        new TypeToken<List<Optional<Integer>>>() {}),
                arguments(JsonParser.parseString("{\"a\":null}").getAsJsonObject(), TypeToken.get(JsonObject.class)),
                arguments("cut \ud83d and whole \ud83d\ude00", TypeToken.get(String.class)));
    }

    @ParameterizedTest
    @MethodSource("values")
    <T> void aValueComesBackEqualWithNoSetUp(T value, TypeToken<T> type) {
        assertThat(roundTrip(value, type)).isEqualTo(value);
    }

    static Stream<Arguments> unfit() {
        Link deep = null;
        for (int i = 0; i < 50_000; i++) {
            deep = new Link(deep);
        }
        Link nested = null;
        for (int i = 0; i < 255; i++) {
            nested = new Link(nested);
        }
        return Stream.of(
                arguments(new Member(1), TypeToken.get(Open.class), "Interfaces can't be instantiated"),
                arguments(new Open() {}, TypeToken.get(Open.class), "SavedValuesTest$"),
                arguments(new Cell(1, 2), TypeToken.get(Object.class), "Cell"),
                arguments(new Holder<>(1), holding(TypeToken.get(Object.class)), "java.lang.Integer in Holder"),
                arguments(new Dog(), TypeToken.get(Animal.class), "Dog"),
                arguments(Double.NaN, TypeToken.get(Double.class), "NaN"),
                arguments(Named.of("nested", nested), TypeToken.get(Link.class), "Nesting limit"),
                arguments(Named.of("deep", deep), TypeToken.get(Link.class), "StackOverflowError"));
    }

    @ParameterizedTest
    @MethodSource("unfit")
    <T> void anUnfitValueIsReportedOnceAndStopsNoLaterSave(T value, TypeToken<T> type, String why) {
        Slice<List<T>> slice = Slice.of("value", List.of());
        @SuppressWarnings("unchecked")
        TypeToken<List<T>> list = (TypeToken<List<T>>) TypeToken.getParameterized(List.class, type.getType());
        try (TestStore test = launch(slice, list)) {
            test.dispatch(slice.set(Collections.nCopies(2, null)));
            test.advance(ofSeconds(1));

            test.dispatch(slice.set(List.of(value)));
            assertThatThrownBy(() -> test.advance(ofSeconds(1)))
                    .hasMessageContainingAll(folder.toString(), "slice.value", why);
            test.advance(ofMinutes(2));
            assertThat(stored(folder, "slice.value")).contains("[null,null]");

            test.dispatch(slice.set(Collections.nCopies(3, null)));
            test.advance(ofSeconds(30));
            assertThat(stored(folder, "slice.value")).contains("[null,null,null]");
        }
    }

    static class Cached {
        byte[] bytes = {1, 2};
        StringBuilder text = new StringBuilder("a");
        Shape shape = new Box(1, 1);
        final Object lock = new Object();
        transient int size;
    }

    @Test
    void aClassWithoutEqualsIsSavedWithoutWhatItLeavesOut() {
        Cached cached = new Cached();
        cached.bytes[0] = 9;
        cached.shape = new Nothing();
        cached.size = 2;
        Cached back = roundTrip(cached, TypeToken.get(Cached.class));
        assertThat(back)
                .extracting(it -> it.bytes[0], it -> it.shape, it -> it.size)
                .containsExactly((byte) 9, new Nothing(), 0);
    }

    record Login(String name, String password) {}

    record Account(Login current, Login earlier, Shape someShape) {}

    @Test
    void anAdapterOfTheApplicationDecidesWhatIsSavedAndSeesNoNulls() {
        json = Json.of(Json.gsonBuilder()
                .setFieldNamingPolicy(FieldNamingPolicy.LOWER_CASE_WITH_UNDERSCORES)
                .registerTypeAdapter(Login.class, new TypeAdapter<Login>() {
                    @Override
                    public void write(JsonWriter out, Login login) throws IOException {
                        if (login == null) {
                            out.nullValue();
                        } else {
                            out.beginObject()
                                    .name("hint")
                                    .nullValue()
                                    .name("name")
                                    .value(login.name)
                                    .endObject();
                        }
                    }

                    @Override
                    public Login read(JsonReader in) throws IOException {
                        in.beginObject();
                        assertThat(in.nextName()).isEqualTo("name");
                        Login login = new Login(in.nextString(), "");
                        in.endObject();
                        return login;
                    }
                })
                .create());
        assertThat(roundTrip(
                        new Account(new Login("ann", "secret"), null, new Nothing()), TypeToken.get(Account.class)))
                .isEqualTo(new Account(new Login("ann", ""), null, new Nothing()));
        assertThat(stored(folder, "slice.value")).contains("some_shape").doesNotContain("secret");
    }

    @Test
    void aSealedTypeThatTheApplicationReadsItselfGetsNoCaseName() {
        JsonDeserializer<Shape> byFields = (tree, type, context) ->
                context.deserialize(tree, tree.getAsJsonObject().has("radius") ? Circle.class : Box.class);
        json = Json.of(
                Json.gsonBuilder().registerTypeAdapter(Shape.class, byFields).create());
        List<Shape> shapes = List.of(new Box(1, 2), new Circle(3, Optional.of("c")));
        assertThat(roundTrip(shapes, new TypeToken<List<Shape>>() {})).isEqualTo(shapes);
        assertThat(stored(folder, "slice.value")).doesNotContain("$case");
    }

    record Key(int number) {
        @Override
        public String toString() {
            return "#" + number;
        }
    }

    @Test
    void aMappingThatWorksOnlyAsItIsStaysInFormatOne() {
        JsonDeserializer<Key> fromText = (tree, type, context) ->
                new Key(Integer.parseInt(tree.getAsString().substring(1)));
        json = Json.of(
                Json.gsonBuilder().registerTypeAdapter(Key.class, fromText).create());
        assertThat(roundTrip(Map.of(new Key(7), "a"), new TypeToken<Map<Key, String>>() {}))
                .isEqualTo(Map.of(new Key(7), "a"));
        assertThat(stored(folder, "slice.value")).startsWith("{\"format\":1,");
    }

    @Test
    void aPlainGsonIsExtendedToo() {
        json = Json.of(new Gson());
        Shape shape = new Pair(new Circle(1, Optional.empty()), null);
        assertThat(roundTrip(shape, TypeToken.get(Shape.class))).isEqualTo(shape);
    }

    @Test
    @SuppressWarnings("JavaUtilDate")
    void theApplicationsDateFormatDecidesHowExactADateIs() {
        json = Json.of(new Gson());
        assertThat(roundTrip(new Date(1500), TypeToken.get(Date.class))).isEqualTo(new Date(1000));
    }

    @Test
    void anAdapterMayReadAValueAsNull() {
        save(new Holder<>(null), new Holder<>(new Key(1)), holding(TypeToken.get(Key.class)));
        JsonDeserializer<Key> retired = (tree, type, context) -> null;
        json = Json.of(
                Json.gsonBuilder().registerTypeAdapter(Key.class, retired).create());
        assertThat(reopened(new Holder<>(new Key(0)), holding(TypeToken.get(Key.class))).value)
                .isNull();
    }

    @Test
    void anAdapterForPathIsUsed() {
        json = Json.of(Json.gsonBuilder()
                .registerTypeAdapter(
                        Path.class, (JsonSerializer<Path>) (path, type, context) -> new JsonPrimitive("at " + path))
                .registerTypeAdapter(Path.class, (JsonDeserializer<Path>)
                        (tree, type, context) -> Path.of(tree.getAsString().substring(3)))
                .create());
        assertThat(roundTrip(Path.of("a"), TypeToken.get(Path.class))).isEqualTo(Path.of("a"));
    }

    @Test
    void aMigrationCanMakeACaseOfAFileInFormatOne() throws IOException {
        Files.writeString(
                folder.resolve("slice.value.json"), "{\"format\":1,\"version\":1,\"data\":{\"width\":1,\"height\":2}}");
        Slice<Shape> slice = Slice.of("value", new Nothing());
        Migration becameACase = old -> {
            old.getAsJsonObject().addProperty("$case", "Box");
            return old;
        };
        try (TestStore test = TestStore.of(
                savingIn(folder).slice(slice, Shape.class, becameACase).build())) {
            assertThat(test.get(slice)).isEqualTo(new Box(1, 2));
        }
    }

    record Limits(
            double most,

            @SerializedName(value = "frame", alternate = "window")
            Window frame) {}

    record OldLimits(double most, OldWindow window) {}

    @Test
    void aRenamedRecordIsCompletedTooAndBesideAnInfiniteDefault() {
        save(new OldLimits(0, null), new OldLimits(1, new OldWindow(800)), TypeToken.get(OldLimits.class));
        assertThat(reopened(new Limits(Double.POSITIVE_INFINITY, DEFAULTS.window), TypeToken.get(Limits.class)))
                .isEqualTo(new Limits(1, new Window(800, 600, Optional.of("main"))));
    }

    record OldWindow(int width) {}

    record Old(String theme, String font, OldWindow window, Map<String, Integer> keys, List<OldWindow> others) {}

    record Window(int width, int height, Optional<String> title) {}

    record Settings(
            @SerializedName(value = "look", alternate = "theme")
            String look,

            String font,
            Window window,
            Map<String, Integer> keys,
            List<Window> others,
            List<String> recent,
            boolean autosave,
            Optional<Shape> marker) {}

    static final Settings DEFAULTS = new Settings(
            "light",
            "serif",
            new Window(1, 600, Optional.of("main")),
            Map.of("save", 1),
            List.of(),
            List.of("tour"),
            true,
            Optional.of(new Box(1, 1)));

    @Test
    void anAddedFieldGetsItsInitialValueWhileNullsAndRemovedKeysStay() {
        Old old = new Old("dark", null, new OldWindow(800), Map.of(), List.of(new OldWindow(5)));
        save(new Old("", "", null, null, null), old, TypeToken.get(Old.class));
        assertThat(reopened(DEFAULTS, TypeToken.get(Settings.class)))
                .isEqualTo(new Settings(
                        "dark",
                        null,
                        new Window(800, 600, Optional.of("main")),
                        Map.of(),
                        List.of(new Window(5, 0, Optional.empty())),
                        List.of("tour"),
                        true,
                        Optional.of(new Box(1, 1))));
    }

    @Test
    void inFormatOneAnAbsentFieldIsStillNull() throws IOException {
        Files.writeString(
                folder.resolve("slice.value.json"), "{\"format\":1,\"version\":1,\"data\":{\"theme\":\"dark\"}}");
        assertThat(reopened(DEFAULTS, TypeToken.get(Settings.class)))
                .isEqualTo(new Settings("dark", null, null, null, null, null, false, Optional.empty()));
    }

    @Test
    void theSamplesOfFormatTwoOpenWholeAndAreWhatIsWritten() throws IOException {
        Path samples = Path.of("../json/src/test/resources/samples/format-2");
        Files.createDirectory(folder.resolve("outbox"));
        for (String name : List.of("owner.json", "slice.sheet.json", "query.notes.json", "outbox/000000000001.json")) {
            Files.copy(samples.resolve(name), folder.resolve(name));
        }
        Slice<Sheet> sheet =
                Slice.of("sheet", new Sheet("", List.of(), Map.of(), Path.of(""), Optional.empty(), Map.of()));
        try (TestStore test = TestStore.of(savingIn(folder)
                .slice(sheet, Sheet.class)
                .query(PersistenceTest.NOTES, Integer.class, new TypeToken<List<String>>() {})
                .writes(PersistenceTest.ADD, String.class)
                .build())) {
            assertThat(test.get(sheet)).isEqualTo(SHEET);
            assertThat(test.get(Session.owner())).contains("ann");
            assertThat(test.get(PersistenceTest.NOTES.data(7))).contains(List.of("first", "second"));
            assertThat(test.get(Outbox.waiting())).isEqualTo(1);
            test.dispatch(sheet.reset());
            test.advance(ofSeconds(1));
            test.dispatch(sheet.set(SHEET));
        }
        String sample = Files.readString(samples.resolve("slice.sheet.json"));
        assertThat(stored(folder, "slice.sheet").replace("notes\\\\a", "notes/a"))
                .isEqualToIgnoringNewLines(sample);
    }

    static final class Entity {
        final String name;

        Entity(String name) {
            this.name = name;
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Entity;
        }

        @Override
        public int hashCode() {
            return 1;
        }
    }

    @Test
    void aChangeThatEqualsPassesOverIsSaved(@TempDir Path place) {
        Slice<Entity> slice = Slice.of("entity", new Entity(""));
        for (String name : List.of("old", "new")) {
            try (TestStore test = TestStore.of(
                    BackEnd.savingIn(place).slice(slice, Entity.class).build())) {
                test.dispatch(slice.set(new Entity(name)));
            }

            assertThat(BackEnd.stored(place, "slice.entity")).contains(name);
        }
    }

    @Test
    void slicesThatKnowTheirTypeNeedNoToken(@TempDir Path place) {
        Slice<Map<Long, Cell>> cells =
                Slice.ofMap("cells", Long.class, Cell.class).on(Reset.class, (old, reset) -> old);
        Slice<Optional<Long>> chosen = Slice.ofOptional("chosen", Long.class);
        Slice<String> text = Slice.of("text", "");
        Persistence saved = BackEnd.savingIn(place).slices(cells, chosen, text).build();
        try (TestStore test = TestStore.of(saved)) {
            test.dispatch(
                    Action.batch(cells.set(Map.of(7L, new Cell(1, 2))), chosen.set(Optional.of(7L)), text.set("a")));
        }

        try (TestStore test = TestStore.of(saved)) {
            assertThat(List.of(test.get(cells), test.get(chosen), test.get(text)))
                    .containsExactly(Map.of(7L, new Cell(1, 2)), Optional.of(7L), "a");
        }
        for (Object unknown : List.of(List.of(1L), Optional.of(1L), new Box(1, 2))) {
            assertThatThrownBy(() -> TestStore.of(BackEnd.savingIn(place)
                            .slices(Slice.of("other", unknown))
                            .build()))
                    .hasMessageContaining("The type of the slice 'other' cannot be told");
        }
    }
}
