package sluice.persist;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static java.util.Collections.nCopies;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.persist.BackEnd.savingIn;
import static sluice.persist.BackEnd.stored;
import static sluice.persist.PersistenceTest.ADD;

import com.google.gson.reflect.TypeToken;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.async.AsyncContext;
import sluice.query.Query;
import sluice.store.Feature;
import sluice.store.Reset;
import sluice.store.Slice;
import sluice.store.Store;
import sluice.store.StoreThread;
import sluice.testing.TestStore;
import sluice.testing.VirtualClock;

/** What closing saves, and what the next launch makes of it. */
class RestartTest {
    static final Slice<String> TEXT = Slice.of("text", "");
    static final Query<Integer, String> NOTE =
            Query.<Integer, String>of("note", (id, context) -> "loaded").keepFor(ofDays(1));

    @TempDir
    Path folder;

    private Persistence saved() {
        return savingIn(folder)
                .slice(TEXT, String.class)
                .query(NOTE, Integer.class, TypeToken.get(String.class))
                .writes(ADD, String.class)
                .build();
    }

    private String textAfterRestart() {
        try (TestStore test = TestStore.of(saved())) {
            return test.get(TEXT);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anInterruptedThreadClosesWithEverythingSavedAndStaysInterrupted(boolean itIsTheStoresThread) {
        Thread caller = Thread.currentThread();
        Store.Builder builder = Store.builder().add(saved());
        if (itIsTheStoresThread) {
            builder.thread(new StoreThread() {
                @Override
                public boolean isCurrent() {
                    return Thread.currentThread() == caller;
                }

                @Override
                public void post(Runnable task) {}
            });
        }
        try (Store store = builder.build()) {
            store.dispatch(TEXT.set("last words"));
            caller.interrupt();
        }
        assertThat(Thread.interrupted()).isTrue();
        assertThat(textAfterRestart()).isEqualTo("last words");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void whatACloseHookDispatchesIsSaved(boolean listedFirst) {
        Feature hook = setup -> setup.onClose(() -> {
            setup.store().dispatch(TEXT.set("from the hook"));
            setup.store().dispatch(ADD.with("from the hook"));
        });
        TestStore.of(listedFirst ? Feature.of(hook, saved()) : Feature.of(saved(), hook))
                .close();
        try (TestStore test = TestStore.of(saved())) {
            assertThat(test.get(TEXT)).isEqualTo("from the hook");
            assertThat(test.get(ADD.data())).contains("from the hook");
        }
    }

    @Test
    void aFailureOfTheLastSaveReachesTheErrorHandler() {
        Slice<Double> ratio = Slice.of("ratio", 0.0);
        List<Throwable> errors = new ArrayList<>();
        try (Store store = Store.builder()
                .onError(errors::add)
                .add(savingIn(folder)
                        .slice(ratio, Double.class)
                        .slice(TEXT, String.class)
                        .build())
                .build()) {
            store.dispatch(ratio.set(Double.NaN));
            store.dispatch(TEXT.set("saved all the same"));
        }
        assertThat(errors).singleElement().asString().contains("slice.ratio");
        assertThat(textAfterRestart()).isEqualTo("saved all the same");
    }

    @Test
    void whatTheErrorHandlerNotesWhileClosingIsSaved() {
        Slice<Double> ratio = Slice.of("ratio", 0.0);
        AtomicReference<Store> built = new AtomicReference<>();
        built.set(Store.builder()
                .onError(error -> built.get().dispatch(TEXT.set("failed")))
                .add(savingIn(folder)
                        .slice(ratio, Double.class)
                        .slice(TEXT, String.class)
                        .build())
                .build());
        built.get().dispatch(ratio.set(Double.NaN));
        built.get().close();
        assertThat(textAfterRestart()).isEqualTo("failed");
    }

    @Test
    void aRunningStoreSavesWhatItHadBeforeThePersistenceAndRestoresTheRest() {
        try (TestStore test = TestStore.of(saved())) {
            test.dispatch(NOTE.setData(1, "stored"));
        }
        try (TestStore test = TestStore.of(TEXT)) {
            test.dispatch(TEXT.set("earlier"));
            test.dispatch(NOTE.setData(2, "earlier"));
            test.store().add(saved());
            assertThat(test.get(NOTE.data(1))).contains("stored");
            test.advance(ofSeconds(1));
            assertThat(stored(folder, "query.note")).contains("stored", "earlier");
        }
        assertThat(textAfterRestart()).isEqualTo("earlier");
    }

    @Test
    void unusedTimeAddsUpAcrossLaunchesAndStartsAgainWithUse() {
        try (TestStore test = TestStore.of(saved())) {
            test.dispatch(NOTE.setData(1, "unused"));
            test.dispatch(NOTE.setData(2, "used once"));
            test.advance(ofHours(10));
        }
        try (TestStore test = TestStore.of(saved())) {
            test.store().subscribe(NOTE.state(2), state -> {}).close();
            test.advance(ofHours(10));
        }
        try (TestStore test = TestStore.of(saved())) {
            test.advance(ofHours(4).minusSeconds(1));
            assertThat(test.get(NOTE.data(1))).isPresent();
            test.advance(ofSeconds(1));
            assertThat(test.get(NOTE.data(1))).isEmpty();
            test.advance(ofHours(10).minusSeconds(1));
            assertThat(test.get(NOTE.data(2))).isPresent();
        }
    }

    @Test
    void unusedTimeIsSavedOnCloseEvenIfNoTimeHasPassedSinceTheLastSave() {
        try (TestStore test = TestStore.of(saved())) {
            test.dispatch(NOTE.setData(1, "unused"));
        }
        try (TestStore test = TestStore.of(savingIn(folder)
                .query(NOTE, Integer.class, TypeToken.get(String.class))
                .saveAfter(ofMinutes(30))
                .build())) {
            test.advance(ofMinutes(30));
        }

        assertThat(stored(folder, "query.note")).contains("PT30M");
    }

    @Test
    void unusedTimeGoesWithTheData() {
        try (TestStore test = TestStore.of(saved())) {
            test.dispatch(NOTE.setData(1, "old"));
            test.advance(ofHours(23));
            test.dispatch(new Reset());
            test.dispatch(NOTE.setData(1, "new"));
            test.advance(ofHours(23));
            assertThat(test.get(NOTE.data(1))).contains("new");
        }
    }

    @Tag(BackEnd.FILES)
    @Test
    void aFolderThatCouldNotBeAddedCanBeAddedOnceItIsMended() throws Exception {
        Path obstacle = Files.createFile(folder.resolve("outbox"));
        try (TestStore test = TestStore.of()) {
            assertThatThrownBy(() -> test.store().add(saved())).hasMessageContaining("outbox");
            Files.delete(obstacle);
            test.store().add(saved());
            test.dispatch(TEXT.set("saved"));
        }
        assertThat(textAfterRestart()).isEqualTo("saved");
    }

    @Test
    void useIsSavedWithoutWaitingForTheClose() {
        try (TestStore test = TestStore.of(saved())) {
            test.dispatch(NOTE.setData(1, "note"));
            test.advance(ofHours(23));
        }
        try (TestStore test = TestStore.of(saved())) {
            assertThat(stored(folder, "query.note")).contains("PT23H");
            test.values(NOTE.state(1));
            test.advance(ofSeconds(1));
            assertThat(stored(folder, "query.note")).doesNotContain("unusedFor");
        }
    }

    @Test
    void withoutKeepForTheArgumentsLastInUseStayAndAreStale() {
        Query<Integer, List<Integer>> found = Query.of(
                        "found", (Integer size, AsyncContext context) -> nCopies(size, 0))
                .staleAfter(ofDays(9));
        Persistence saved = savingIn(folder)
                .query(found, Integer.class, new TypeToken<>() {})
                .build();
        try (TestStore test = TestStore.of(saved)) {
            for (int size = 1; size <= 210; size++) {
                test.dispatch(found.fetch(size));
                test.advance(ofSeconds(1));
            }
            test.advance(ofDays(1));
            assertThat(test.get(found.isStale(210))).isTrue();
        }
        try (TestStore test = TestStore.of(saved)) {
            test.advance(ofDays(100));
            assertThat(test.get(found.saved()))
                    .extracting(Query.Saved::argument)
                    .hasSize(200)
                    .contains(11, 210);

            test.dispatch(found.fetch(49_000));
            test.advance(ofDays(1));
            assertThat(test.get(found.saved()))
                    .extracting(Query.Saved::argument)
                    .containsExactly(207, 208, 209, 210, 49_000);

            test.dispatch(found.fetch(60_000));
            test.advance(ofDays(1));
            assertThat(test.get(found.saved()))
                    .extracting(Query.Saved::argument)
                    .containsExactly(60_000);
        }
    }

    @Test
    void aHolidayDoesNotCount() {
        VirtualClock clock = new VirtualClock();
        try (Store store = Store.builder().scheduler(clock).add(saved()).build()) {
            store.dispatch(NOTE.setData(1, "note"));
        }
        clock.advance(ofDays(30));
        try (Store store = Store.builder().scheduler(clock).add(saved()).build()) {
            store.run(NOTE.fetch(2)).join();
            clock.advance(ofHours(23));
            store.run(NOTE.fetch(2)).join();
            assertThat(store.get(NOTE.data(1))).isEqualTo(Optional.of("note"));
        }
    }
}
