package sluice.inject;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.TypeLiteral;
import com.google.inject.name.Names;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.io.IOException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;
import java.util.logging.Logger;
import java.util.stream.Stream;
import javafx.application.Platform;
import javafx.fxml.FXML;
import javafx.fxml.FXMLLoader;
import javafx.scene.control.Label;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.testfx.api.FxToolkit;
import sluice.fx.FxStore;
import sluice.fx.View;
import sluice.fx.ViewScope;
import sluice.store.Feature;
import sluice.store.Store;

class ControllersTest {
    static class Editor {
        final String given;

        @Inject
        @Named("title")
        String title;

        @FXML
        Label label;

        Editor(ViewScope scope, @Named("url") String url, String id, Supplier<Integer> size) {
            given = url + " " + id + " " + size.get();
        }

        @FXML
        void initialize() {
            label.setText(title + " " + given);
        }
    }

    static class WithoutScope {
        String url = "none";

        WithoutScope() {}

        @Inject
        WithoutScope(@Named("url") String url) {
            this.url = url;
        }
    }

    static class Shared {}

    static class Living {
        final List<String> steps = new ArrayList<>();

        Living(ViewScope scope, @Value("#{6 * 7}") int answer) {
            steps.add("made " + answer);
        }

        @PostConstruct
        void start() {
            steps.add("started");
        }

        @PreDestroy
        void stop() {
            steps.add("stopped");
        }
    }

    static final Shared SHARED = new Shared();

    static class Beans {
        @Bean
        String url() {
            return "https://example.com";
        }

        @Bean
        String title() {
            return "Notes";
        }

        @Bean
        Supplier<Integer> size() {
            return () -> 3;
        }

        @Bean
        Supplier<Long> other() {
            return () -> 4L;
        }

        @Bean
        Shared shared() {
            return SHARED;
        }
    }

    @TempDir
    Path folder;

    @BeforeAll
    static void startJavaFx() throws Exception {
        FxToolkit.registerPrimaryStage();
    }

    static Injector injector() {
        return Guice.createInjector(binder -> {
            binder.bindConstant().annotatedWith(Names.named("url")).to("https://example.com");
            binder.bindConstant().annotatedWith(Names.named("title")).to("Notes");
            binder.bind(new TypeLiteral<Supplier<Integer>>() {}).toInstance(() -> 3);
            binder.bind(Shared.class).toInstance(SHARED);
        });
    }

    static Feature spring() {
        return SpringControllers.of(new AnnotationConfigApplicationContext(Beans.class));
    }

    static Stream<Feature> containers() {
        return Stream.of(spring(), GuiceControllers.of(injector()));
    }

    URL fxmlOf(Class<?> controller) throws IOException {
        return Files.writeString(folder.resolve("view.fxml"), """
                        <?import javafx.scene.control.Label?>
                        <Label xmlns:fx="http://javafx.com/fxml" fx:id="label" fx:controller="%s"/>
                        """.formatted(controller.getName()))
                .toUri()
                .toURL();
    }

    static <T> T onFx(Callable<T> task) throws Exception {
        FutureTask<T> result = new FutureTask<>(task);
        Platform.runLater(result);
        return result.get();
    }

    <C> C loadedAndClosed(Feature container, Class<C> controller, Object... arguments) throws Exception {
        return onFx(() -> {
            try (Store store = FxStore.builder().add(container).build();
                    View view = View.load(store, fxmlOf(controller), arguments)) {
                return view.controller(controller);
            }
        });
    }

    @ParameterizedTest
    @MethodSource("containers")
    void aControllerWithAScopeGetsQualifiedValuesArgumentsAndFields(Feature container) throws Exception {
        assertThat(loadedAndClosed(container, Editor.class, "n7").label.getText())
                .isEqualTo("Notes https://example.com n7 3");
    }

    @ParameterizedTest
    @MethodSource("containers")
    void oneWithoutAScopeIsInjectedOrComesWhole(Feature container) throws Exception {
        assertThat(loadedAndClosed(container, WithoutScope.class).url).isEqualTo("https://example.com");
        assertThat(loadedAndClosed(container, Shared.class)).isSameAs(SHARED);
    }

    @ParameterizedTest
    @MethodSource("containers")
    void aForgottenArgumentIsNamed(Feature container) {
        assertThatThrownBy(() -> loadedAndClosed(container, Editor.class))
                .hasMessageContaining("asks for a java.lang.String as parameter 3");
    }

    @Test
    void springStartsAndStopsAController() throws Exception {
        assertThat(loadedAndClosed(spring(), Living.class).steps).containsExactly("made 42", "started", "stopped");
    }

    @Test
    void aPlainFunctionGetsOneWarning() throws Exception {
        List<String> messages = new ArrayList<>();
        Logger log = Logger.getLogger("sluice.fx");
        log.setFilter(entry -> !messages.add(entry.getMessage()));
        try {
            onFx(() -> {
                try (Store store = FxStore.builder().build()) {
                    View.load(store, new FXMLLoader(fxmlOf(Living.class)), type -> 1)
                            .close();
                    return View.load(store, new FXMLLoader(fxmlOf(Living.class)), type -> 1);
                }
            });
        } finally {
            log.setFilter(null);
        }

        assertThat(messages).singleElement().asString().contains("Living", "SpringControllers.of");
    }
}
