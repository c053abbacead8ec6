package sluice.fx;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import sluice.fx.internal.insides.Inside;

/** A canary for each thing that JavaFX does without promising it, and other tests again without any of those. */
class InsidesTest {
    static class PlainEvents implements BeforeEachCallback, AfterEachCallback {
        @Override
        public void beforeEach(ExtensionContext test) {
            System.setProperty("sluice.fx.plainEvents", "true");
        }

        @Override
        public void afterEach(ExtensionContext test) {
            System.clearProperty("sluice.fx.plainEvents");
        }
    }

    @Nested
    class Canaries extends FxTest {
        @ParameterizedTest
        @EnumSource
        void thisJavaFxStillDoesIt(Inside inside) {
            assertThat(call(inside::holds)).isTrue();
        }
    }

    @Nested
    @ExtendWith(PlainEvents.class)
    class PlainItems extends ItemsTest {}

    @Nested
    @ExtendWith(PlainEvents.class)
    class PlainRowsAndUser extends RowsAndUserTest {
        /** With plain events it may. Without its annotation this is no test. */
        @Override
        void theSelectedItemDoesNotFlickerWhenRowsComeAndGo() {}

        /** Likewise. */
        @Override
        void anEditLeavesALargeSelectionUntouched() {}
    }

    @Nested
    @ExtendWith(PlainEvents.class)
    class PlainForm extends FormTest {}

    @Nested
    @ExtendWith(PlainEvents.class)
    class PlainTree extends TreeTest {}
}
