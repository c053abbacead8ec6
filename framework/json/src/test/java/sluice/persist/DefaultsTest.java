package sluice.persist;

import static java.lang.String.CASE_INSENSITIVE_ORDER;
import static java.time.Duration.ofSeconds;
import static java.util.Comparator.reverseOrder;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.persist.BackEnd.savingIn;

import com.google.gson.reflect.TypeToken;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.collection.Entities;
import sluice.query.Query;
import sluice.store.Slice;
import sluice.testing.TestStore;

/** What JSON cannot say comes from an initial value or an example: fields that were added, and comparators. */
class DefaultsTest {
    record Task(long id, String note, int priority, Optional<String> list) {}

    record Point(int x) {}

    record Tags(SortedSet<String> names, SortedSet<String> newest, NavigableMap<Point, String> byPoint) {}

    record Post(long id, SortedSet<String> tags) {}

    record Request(SortedSet<String> tags) {}

    @TempDir
    Path folder;

    static SortedSet<String> setOf(Comparator<String> order, String... texts) {
        SortedSet<String> set = new TreeSet<>(order);
        set.addAll(List.of(texts));
        return set;
    }

    private <T> T afterRestart(Slice<T> slice, TypeToken<T> type, T value, Object... examples) {
        Persistence.Builder saved = savingIn(folder).slice(slice, type);
        List.of(examples).forEach(saved::defaults);
        try (TestStore test = TestStore.of(saved.build())) {
            test.dispatch(slice.set(value));
        }
        try (TestStore test = TestStore.of(saved.build())) {
            return test.get(slice);
        }
    }

    @Test
    void rowsAndQueryDataGetTheFieldsThatTheyLackAndKeepTheirNulls() throws IOException {
        String rows = "[{\"id\":1,\"note\":null},{\"id\":2,\"note\":\"b\",\"priority\":0,\"list\":null}]";
        Files.writeString(folder.resolve("slice.tasks.json"), "{\"format\":2,\"version\":1,\"data\":" + rows + "}");
        Files.writeString(
                folder.resolve("query.found.json"),
                "{\"format\":2,\"version\":1,\"data\":[{\"argument\":7,\"loadedAt\":\"2030-01-01T00:00:00Z\",\"data\":"
                        + rows + "}]}");
        Slice<Entities<Long, Task>> tasks = Slice.of("tasks", Entities.keyedBy(Task::id));
        Query<Integer, List<Task>> found = Query.of("found", (id, context) -> List.of());
        List<Task> expected =
                List.of(new Task(1, null, 3, Optional.of("inbox")), new Task(2, "b", 0, Optional.empty()));

        try (TestStore test = TestStore.of(savingIn(folder)
                .slice(tasks, new TypeToken<>() {})
                .query(found, Integer.class, new TypeToken<>() {})
                .defaults(new Task(0, "none", 3, Optional.of("inbox")))
                .build())) {
            assertThat(test.get(tasks)).containsExactlyElementsOf(expected);
            assertThat(test.get(found.data(7))).contains(expected);
        }
    }

    @Test
    void anExampleWithoutFieldsIsRefused() {
        assertThatThrownBy(() -> TestStore.of(savingIn(folder).defaults("text").build()))
                .hasMessageContaining("java.lang.String cannot give defaults");
        assertThatThrownBy(() -> savingIn(folder).defaults(new Point(1)).defaults(new Point(2)))
                .hasMessageContaining("twice");
    }

    @Test
    void eachSortedCollectionGetsTheComparatorOfItsCounterpart() {
        Comparator<Point> leftwards = Comparator.comparingInt(point -> -point.x);
        Tags initial = new Tags(setOf(CASE_INSENSITIVE_ORDER), setOf(reverseOrder()), new TreeMap<>(leftwards));
        Tags value = new Tags(
                setOf(CASE_INSENSITIVE_ORDER, "apple", "Banana"), setOf(reverseOrder()), new TreeMap<>(leftwards));
        List.of(1, 2).forEach(x -> value.byPoint.put(new Point(x), "at " + x));

        Tags back = afterRestart(Slice.of("tags", initial), TypeToken.get(Tags.class), value);

        assertThat(back.names).containsExactly("apple", "Banana");
        assertThat(back.newest.comparator()).isEqualTo(reverseOrder());
        assertThat(back.byPoint.values()).containsExactly("at 2", "at 1");
    }

    @Test
    void aValueInItsNaturalOrderKeepsThatWhateverTheInitialOneHas() {
        assertThat(afterRestart(
                        Slice.of("tags", setOf(CASE_INSENSITIVE_ORDER)),
                        new TypeToken<>() {},
                        setOf(null, "A", "B", "a")))
                .containsExactly("A", "B", "a");
    }

    @Test
    void anOptionalSetGetsItsComparator() {
        assertThat(afterRestart(
                                Slice.of("tags", Optional.of(setOf(reverseOrder()))),
                                new TypeToken<>() {},
                                Optional.of(setOf(reverseOrder(), "a", "b")))
                        .orElseThrow())
                .containsExactly("b", "a");
    }

    @Test
    void aQueuedWriteGetsNoDefaults() {
        record Before(long id, String note) {}
        List<Object> sent = new ArrayList<>();
        AsyncAction<Before, Boolean> before = AsyncAction.<Before, Boolean>of(
                        "send", (Before task, AsyncContext context) -> {
                            throw new IOException("offline");
                        })
                .durable();
        AsyncAction<Task, Boolean> after = AsyncAction.<Task, Boolean>of(
                        "send", (Task task, AsyncContext context) -> sent.add(task))
                .durable();
        try (TestStore test =
                TestStore.of(savingIn(folder).writes(before, Before.class).build())) {
            test.dispatch(before.with(new Before(1, "a")));
        }

        TestStore.of(savingIn(folder)
                        .writes(after, Task.class)
                        .defaults(new Task(0, "none", 3, Optional.of("inbox")))
                        .build())
                .close();

        assertThat(sent).singleElement().hasToString("Task[id=1, note=a, priority=0, list=null]");
    }

    @Test
    void aRowGetsItsComparatorFromTheExample() {
        Slice<Entities<Long, Post>> posts = Slice.of("posts", Entities.keyedBy(Post::id));
        Entities<Long, Post> value = posts.initial().put(new Post(1, setOf(reverseOrder(), "a", "b")));

        assertThat(afterRestart(posts, new TypeToken<>() {}, value, new Post(0, setOf(reverseOrder())))
                        .at(0)
                        .tags)
                .containsExactly("b", "a");
    }

    @Test
    void anOrderThatWillBeLostIsReportedOnceAndTheItemsAreSaved() {
        Slice<SortedSet<String>> tags = Slice.of("tags", setOf(null));
        Persistence saved = savingIn(folder).slice(tags, new TypeToken<>() {}).build();
        try (TestStore test = TestStore.of(saved)) {
            test.dispatch(tags.set(setOf(reverseOrder(), "a", "b")));
            assertThatThrownBy(() -> test.advance(ofSeconds(1))).hasMessageContainingAll("slice.tags", "another order");
            test.dispatch(tags.set(setOf(reverseOrder(), "a", "b", "c")));
        }
        try (TestStore test = TestStore.of(saved)) {
            assertThat(test.get(tags)).containsExactly("a", "b", "c");
        }
    }

    @Test
    void aWriteSendsItsItemsInTheSameOrderAfterARestart() {
        List<String> sent = new ArrayList<>();
        AsyncAction<Request, Boolean> send = AsyncAction.<Request, Boolean>of(
                        "send", (Request request, AsyncContext context) -> {
                            sent.add(request.tags.toString());
                            throw new IOException("offline");
                        })
                .durable();
        Persistence saved = savingIn(folder).writes(send, Request.class).build();
        try (TestStore test = TestStore.of(saved)) {
            test.dispatch(send.with(new Request(setOf(reverseOrder(), "a", "b"))));
        }

        TestStore.of(saved).close();

        assertThat(sent).containsExactly("[b, a]", "[b, a]");
    }

    @Test
    void aClassThatIsNoLongerACaseStillGetsItsDefaults() throws Exception {
        record Plain(String name, int size) {}
        Slice<Plain> slice = Slice.of("plain", new Plain("", 12));
        Files.writeString(
                folder.resolve("slice.plain.json"),
                "{\"format\":2,\"version\":1,\"data\":{\"$case\":\"Plain\",\"name\":\"a\"}}");

        try (TestStore test = TestStore.of(savingIn(folder).slices(slice).build())) {
            assertThat(test.get(slice)).isEqualTo(new Plain("a", 12));
        }
    }
}
