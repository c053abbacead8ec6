package sluice.persist;

import static org.assertj.core.api.Assertions.assertThat;
import static sluice.persist.BackEnd.savingIn;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sluice.async.Session;
import sluice.navigation.Navigation;
import sluice.store.Action;
import sluice.testing.TestStore;

class SavedRoutesTest {
    sealed interface Page {}

    record Home() implements Page {}

    record Order(long id) implements Page {}

    static final Navigation<Page> PAGES = Navigation.of("pages", Page.class, new Home());
    static final Path SAMPLE =
            Path.of("../json/src/test/resources/samples/routes-format-2/slice.navigation%2Fpages.json");

    @TempDir
    Path folder;

    private TestStore launch(Migration... migrations) {
        return TestStore.of(savingIn(folder).routes(PAGES, migrations).build());
    }

    private static void visitTwoAndGoBack(TestStore test) {
        test.dispatch(Action.batch(PAGES.go(new Order(1)), PAGES.go(new Order(2)), PAGES.back()));
    }

    private static void assertBothWaysFrom(TestStore test, long first, long second) {
        List<Page> seen = test.values(PAGES);
        List.of(PAGES.forward(), PAGES.forward(), PAGES.back(), PAGES.back(), PAGES.back())
                .forEach(test::dispatch);
        assertThat(seen).containsExactly(new Order(first), new Order(second), new Order(first), new Home());
    }

    @Test
    void bothWaysOutlastARestartAndAMigration() {
        try (TestStore test = launch()) {
            visitTwoAndGoBack(test);
        }
        try (TestStore test = launch(route -> {
            if (route.getAsJsonObject().has("id")) {
                route.getAsJsonObject()
                        .addProperty("id", route.getAsJsonObject().get("id").getAsLong() * 10);
            }
            return route;
        })) {
            assertBothWaysFrom(test, 10, 20);
        }
    }

    @Test
    @Tag("files")
    void theSampleOpens() throws IOException {
        Files.copy(SAMPLE, folder.resolve(SAMPLE.getFileName()));
        try (TestStore test = launch()) {
            assertBothWaysFrom(test, 1, 2);
        }
    }

    @Test
    void theyEndWithTheSession() {
        try (TestStore test = launch()) {
            test.dispatch(Session.begin("ann"));
            visitTwoAndGoBack(test);
            test.dispatch(Session.end());
        }
        try (TestStore test = launch()) {
            assertThat(List.of(test.get(PAGES), test.get(PAGES.canGoBack()), test.get(PAGES.canGoForward())))
                    .containsExactly(new Home(), false, false);
        }
    }

    @Test
    void goingEndsTheWayForwardAndTheWayBackIsBounded() {
        try (TestStore test = launch()) {
            visitTwoAndGoBack(test);
            test.dispatch(PAGES.go(new Order(1)));
            test.dispatch(PAGES.replace(new Order(3)));
            assertThat(test.get(PAGES.canGoForward())).isTrue();
            test.dispatch(PAGES.go(new Order(4)));
            assertThat(test.get(PAGES.canGoForward())).isFalse();

            IntStream.rangeClosed(5, 100).forEach(id -> test.dispatch(PAGES.go(new Order(id))));
            IntStream.range(0, 100).forEach(step -> test.dispatch(PAGES.back()));
            assertThat(test.get(PAGES)).isEqualTo(new Order(71));
        }
    }
}
