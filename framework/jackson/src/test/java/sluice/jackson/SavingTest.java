package sluice.jackson;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonBackReference;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonManagedReference;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonValue;
import com.google.gson.reflect.TypeToken;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import sluice.async.AsyncAction;
import sluice.persist.Persistence;
import sluice.sqlite.Sqlite;
import sluice.store.Slice;
import sluice.store.Store;
import sluice.testing.TestStore;

@ParameterizedClass
@EnumSource(Version.class)
@SuppressWarnings("NullOptional") // To a PATCH, null and empty differ.
class SavingTest {
    record User(
            @JsonProperty("user_id") long id, @JsonIgnore String secret) {}

    sealed interface Shape {}

    record Circle(@JsonProperty("r") double radius) implements Shape {}

    record Dot() implements Shape {}

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, include = JsonTypeInfo.As.WRAPPER_OBJECT)
    @JsonSubTypes(@JsonSubTypes.Type(Card.class))
    sealed interface Payment {}

    record Card(String last) implements Payment {}

    enum Level {
        @JsonProperty("hi")
        HIGH
    }

    record Sku(@JsonValue String code) {
        @JsonCreator
        Sku {}
    }

    /** As it is shared with a server: no constructor for Gson, a computed list, and rows that point back. */
    static final class Order {
        private final List<String> tags;

        @JsonProperty
        @JsonManagedReference
        private List<Line> lines = List.of();

        @JsonCreator
        Order(@JsonProperty("tags") List<String> tags) {
            this.tags = tags;
        }

        public List<String> getTags() {
            return tags;
        }

        public List<String> getLoudTags() {
            return tags.stream().map(tag -> tag + "!").toList();
        }
    }

    static final class Line {
        @JsonProperty
        private LocalDate due;

        @JsonBackReference
        private Order order;
    }

    @JsonInclude(JsonInclude.Include.NON_EMPTY)
    record Everything(
            List<String> empty,
            Optional<LocalDate> none,
            Optional<LocalDate> untouched,
            @JsonFormat(pattern = "yyyy") OffsetDateTime offset,
            ZonedDateTime zoned,
            BigDecimal price,
            double ratio,
            Path file,
            List<Shape> shapes,
            Payment payment,
            Map<Level, Set<Sku>> stock,
            Map<User, Duration> times,
            Map<String, Object> extras) {}

    static final Slice<User> USER = Slice.of("user", new User(0, null));
    static final Everything EVERYTHING = new Everything(
            List.of(),
            Optional.empty(),
            null,
            OffsetDateTime.parse("2030-01-31T09:30+05:30"),
            ZonedDateTime.parse("2030-01-31T09:30+01:00[Europe/Paris]"),
            new BigDecimal("0.10000000000000000010"),
            0.1,
            Path.of("a", "b"),
            List.of(new Circle(2), new Dot()),
            new Card("42"),
            Map.of(Level.HIGH, Set.of(new Sku("é\uD83D"))),
            Map.of(new User(1, null), Duration.ofMinutes(1)),
            Map.of("count", 3L));

    @Parameter
    Version version;

    @TempDir
    Path folder;

    <T> T restarted(Persistence.Builder saving, T initial, T value, Class<T> type) {
        Slice<T> slice = Slice.of("all", initial);
        Persistence saved = saving.slice(slice, type).build();
        try (TestStore test = TestStore.of(saved, version.plain())) {
            test.dispatch(slice.set(value));
        }
        try (TestStore test = TestStore.of(saved, version.plain())) {
            return test.get(slice);
        }
    }

    @Test
    void valuesComeBackExactlyOnBothBackEnds() {
        Everything blank = new Everything(null, null, null, null, null, null, 0, null, null, null, null, null, null);

        assertThat(restarted(Persistence.builder(folder.resolve("files")), blank, EVERYTHING, Everything.class))
                .isEqualTo(EVERYTHING);
        assertThat(restarted(Sqlite.persistence(folder.resolve("base")), blank, EVERYTHING, Everything.class))
                .isEqualTo(EVERYTHING);
    }

    @Test
    void theSampleOfFormatThreeOpens() throws IOException {
        Files.copy(Path.of("src/test/resources/samples/format-3/slice.all.json"), folder.resolve("slice.all.json"));
        Slice<List<Everything>> slice = Slice.ofList("all", Everything.class);

        try (TestStore test = TestStore.of(
                version.plain(),
                Persistence.builder(folder)
                        .slice(slice, new TypeToken<List<Everything>>() {})
                        .build())) {
            assertThat(test.get(slice)).containsExactly(EVERYTHING);
        }
    }

    @Test
    void rowsThatPointBackComeBackSo() {
        Line line = new Line();
        line.due = LocalDate.of(2030, 1, 31);
        line.order = new Order(List.of("a"));
        line.order.lines = List.of(line);

        Order read = restarted(Persistence.builder(folder), new Order(List.of()), line.order, Order.class);

        assertThat(read.getLoudTags()).containsExactly("a!");
        assertThat(read.lines.get(0).due).isEqualTo(line.due);
        assertThat(read.lines.get(0).order).isSameAs(read);
    }

    @Test
    void takingUpJacksonKeepsWhatGsonSavedAndThenLeavesTheSecretOut() throws IOException {
        Path file = folder.resolve("slice.user.json");
        Files.writeString(file, "{\"format\":2,\"version\":1,\"data\":{\"id\":7,\"secret\":\"hush\"}}");

        try (TestStore test = TestStore.of(
                version.plain(),
                Persistence.builder(folder).slice(USER, User.class).build())) {
            assertThat(test.get(USER)).isEqualTo(new User(7, "hush"));
            test.dispatch(USER.set(new User(8, "hush")));
        }

        assertThat(file).hasContent("{\"format\":3,\"version\":1,\"data\":{\"user_id\":8}}");
    }

    @Test
    void gsonRefusesWhatJacksonSaved() throws IOException {
        Files.writeString(folder.resolve("slice.user.json"), "{\"format\":3,\"version\":1,\"data\":{\"user_id\":8}}");
        List<Throwable> errors = new CopyOnWriteArrayList<>();

        Store.builder()
                .onError(errors::add)
                .add(Persistence.builder(folder).slice(USER, User.class).build())
                .build()
                .close();

        assertThat(errors).anySatisfy(error -> assertThat(error).hasMessageContaining("Jackson2.json"));
    }

    record Font(@JsonAlias("face") String family, int size) {}

    record Settings(@JsonProperty("main_font") Font font, boolean wraps, Shape marker, Payment payment) {}

    @Test
    void fieldsThatWereAddedGetTheirInitialValues() throws IOException {
        Files.writeString(folder.resolve("slice.settings.json"), """
                {"format":3,"version":1,"data":{"main_font":{"face":"Mono"},"gone":1,"marker":{"$case":"Circle","$value":{}}}}""");
        Slice<Settings> slice =
                Slice.of("settings", new Settings(new Font("Serif", 12), true, new Circle(3), new Card("0")));

        try (TestStore test = TestStore.of(
                version.plain(),
                Persistence.builder(folder).slice(slice, Settings.class).build())) {
            assertThat(test.get(slice))
                    .isEqualTo(new Settings(new Font("Mono", 12), true, new Circle(3), new Card("0")));
        }
    }

    static class Animal {}

    static class Dog extends Animal {
        @JsonProperty
        final String name = "Rex";
    }

    record Kennel(Animal animal) {}

    @Test
    void whatWouldNotComeBackIsRefused() {
        assertThatThrownBy(() ->
                        restarted(Persistence.builder(folder), new Kennel(null), new Kennel(new Dog()), Kennel.class))
                .hasStackTraceContaining("would not come back");
    }

    record Edit(@JsonProperty("new_title") String title, Optional<LocalDate> due) {}

    @Test
    void aQueuedWriteIsSentAsItWasMade() {
        List<Edit> sent = new CopyOnWriteArrayList<>();
        AsyncAction<Edit, Boolean> save = AsyncAction.<Edit, Boolean>of("save", (edit, context) -> sent.add(edit))
                .durable();
        Persistence saved = Sqlite.persistence(folder).writes(save, Edit.class).build();
        List<Edit> edits = List.of(new Edit("a", null), new Edit(null, Optional.empty()));
        try (TestStore test = TestStore.of(version.plain(), saved)) {
            test.hold(save);
            edits.forEach(edit -> test.dispatch(save.with(edit)));
        }
        assertThat(sent).isEmpty();

        try (TestStore test = TestStore.of(version.plain(), saved)) {
            test.settle();
        }

        assertThat(sent).isEqualTo(edits);
    }

    static final class Fluent {
        private String theme;
    }

    @Test
    void aFieldWithoutAGetterIsSaved() {
        Fluent value = new Fluent();
        value.theme = "dark";

        assertThat(restarted(Persistence.builder(folder), new Fluent(), value, Fluent.class).theme)
                .isEqualTo("dark");
    }

    @Test
    void aQueuedWriteThatWouldLoseAnIgnoredValueIsRejected() {
        AsyncAction<User, Long> save =
                AsyncAction.<User, Long>of("save", (user, context) -> user.id()).durable();

        try (TestStore test = TestStore.of(
                version.plain(),
                Persistence.builder(folder).writes(save, User.class).build())) {
            assertThat(test.run(save.with(new User(7, null)))).isCompletedWithValue(7L);
            assertThatThrownBy(
                            () -> test.run(save.with(new User(7, "in the URL"))).join())
                    .hasStackTraceContaining("Jackson ignores a value");
        }
    }
}
