package sluice.persist;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static sluice.persist.BackEnd.savingIn;

import com.google.gson.reflect.TypeToken;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sluice.async.Session;
import sluice.query.Query;
import sluice.store.Action;
import sluice.store.Slice;
import sluice.testing.TestStore;

/** What a launch could not read, save or place, and what becomes of it later. */
class LeftoversTest {
    record View(double zoom, String search) {}

    static final Slice<View> VIEW =
            Slice.of("view", new View(1, "")).on(Session.Ended.class, (view, ended) -> new View(view.zoom, ""));

    @TempDir
    Path folder;

    final Launches app = new Launches();

    private TestStore launch() {
        return app.launch(savingIn(folder).slice(VIEW, View.class).build());
    }

    private String allBytes() throws IOException {
        StringBuilder all = new StringBuilder();
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                all.append(Files.readString(file, StandardCharsets.ISO_8859_1));
            }
        }
        return all.toString();
    }

    @Test
    void theLastGoodValueOfASliceThatCannotBeSavedGoesAtSignOut() throws IOException {
        try (TestStore test = launch()) {
            test.dispatch(Action.batch(Session.begin("ann"), VIEW.set(new View(1, "divorce"))));
            test.dispatch(VIEW.set(new View(Double.NaN, "divorce")));
            app.reporting(() -> test.advance(ofSeconds(1)));
            app.reporting(() -> test.dispatch(Session.end()));
        }
        assertThat(allBytes()).doesNotContain("divorce");

        try (TestStore test = launch()) {
            test.dispatch(VIEW.set(new View(2, "")));
        }
        try (TestStore test = launch()) {
            assertThat(test.get(VIEW).zoom).isEqualTo(2);
        }
    }

    @Test
    void aQueryThatThisLaunchDoesNotKnowStaysUntilASignOut() throws IOException {
        Query<Integer, String> letters = Query.of("letters", (number, context) -> "");
        try (TestStore test = app.launch(savingIn(folder)
                .query(letters, Integer.class, TypeToken.get(String.class))
                .build())) {
            test.dispatch(Action.batch(Session.begin("ann"), letters.setData(1, "divorce")));
        }
        launch().close();
        assertThat(allBytes()).contains("divorce");

        try (TestStore test = launch()) {
            test.dispatch(Session.end());
        }
        assertThat(allBytes()).doesNotContain("divorce");
    }

    @Test
    void deletingADamagedFileKeepsWhatWasSavedInItsPlace() throws IOException {
        Path damaged = Files.writeString(folder.resolve("slice.view.json"), "{");
        try (TestStore test = launch()) {
            test.dispatch(VIEW.set(new View(2, "since")));
        }
        Files.delete(damaged);

        for (int launch = 0; launch < 2; launch++) {
            try (TestStore test = launch()) {
                assertThat(test.get(VIEW).search).isEqualTo("since");
            }
        }
        assertThat(app.errors).hasSize(1);
    }
}
