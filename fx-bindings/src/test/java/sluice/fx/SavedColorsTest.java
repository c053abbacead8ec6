package sluice.fx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.Gson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import javafx.geometry.Insets;
import javafx.geometry.Point2D;
import javafx.geometry.Rectangle2D;
import javafx.scene.image.Image;
import javafx.scene.image.WritableImage;
import javafx.scene.paint.Color;
import javafx.scene.paint.CycleMethod;
import javafx.scene.paint.LinearGradient;
import javafx.scene.paint.Paint;
import javafx.scene.paint.Stop;
import javafx.scene.shape.Rectangle;
import javafx.scene.text.Font;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.json.Json;
import sluice.json.JsonException;
import sluice.persist.Persistence;
import sluice.store.Slice;
import sluice.store.Store;

class SavedColorsTest extends FxTest {
    record Look(
            Color accent,
            LinearGradient fill,
            Font font,
            List<Insets> gaps,
            Rectangle2D area,
            javafx.util.Duration fade) {}

    record Logo(Image image) {}

    record Accent(Color color, Point2D at) {}

    @TempDir
    Path folder;

    private <S> S restored(Slice<S> slice, Class<S> type, Json json, S saved) {
        Supplier<Store> open = () -> Store.builder()
                .add(Persistence.builder(folder).json(json).slice(slice, type).build())
                .onError(errors::add)
                .build();
        if (saved != null) {
            try (Store first = open.get()) {
                first.dispatch(slice.set(saved));
            }
        }
        try (Store second = open.get()) {
            return second.get(slice);
        }
    }

    private static Color painted(Paint paint) {
        return call(() ->
                new Rectangle(9, 9, paint).snapshot(null, null).getPixelReader().getColor(4, 4));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void valuesThatHaveBeenPaintedComeBackAndCanBePaintedAgain(boolean standard) {
        Function<Color, Look> of = color -> new Look(
                color,
                new LinearGradient(0, 0, 1, 1, true, CycleMethod.REFLECT, new Stop(0, color), new Stop(1, Color.RED)),
                Font.font(17),
                List.of(new Insets(1, 2, 3, 4)),
                new Rectangle2D(1, 2, 3, 4),
                javafx.util.Duration.seconds(2));
        Look look = of.apply(Color.rgb(10, 120, 200));
        List<Color> before = List.of(painted(look.accent), painted(look.fill));
        Look back = restored(
                Slice.of("look", of.apply(Color.RED)),
                Look.class,
                standard ? Json.standard() : Json.of(new Gson()),
                look);
        assertThat(back).isEqualTo(look);
        assertThat(List.of(painted(back.accent), painted(back.fill))).isEqualTo(before);
    }

    @Test
    void whatAReleaseSavedFieldByFieldOpens() throws IOException {
        Files.writeString(folder.resolve("slice.accent.json"), """
                {"format":2,"version":1,"data":{"color":{"red":0.039215688,"green":0.47058824,"blue":0.78431374,"opacity":1.0,
                "platformPaint":{"argb":-16090936,"r":0.039215688}},"at":{"x":1.0,"y":2.0,"hash":0}}}""");
        Accent back =
                restored(Slice.of("accent", new Accent(Color.RED, Point2D.ZERO)), Accent.class, Json.standard(), null);
        assertThat(back).isEqualTo(new Accent(Color.rgb(10, 120, 200), new Point2D(1, 2)));
        assertThat(painted(back.color)).isEqualTo(back.color);
    }

    @Test
    void whatIsNoValueIsRefused() {
        assertThatThrownBy(() -> Json.standard().write(new Logo(new WritableImage(1, 1))))
                .isInstanceOf(JsonException.class)
                .hasMessageContaining("Image belongs to the running JavaFX");
        assertThatThrownBy(() -> Json.standard()
                        .read("{\"color\":{\"red\":7,\"green\":0,\"blue\":0,\"opacity\":1}}", Accent.class))
                .isInstanceOf(JsonException.class)
                .hasMessageContainingAll("no Color", "$.color");
    }
}
