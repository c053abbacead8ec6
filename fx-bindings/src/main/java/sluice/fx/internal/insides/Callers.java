package sluice.fx.internal.insides;

import javafx.event.Event;

/** Answers from the stack what JavaFX tells in no other way. Ask {@link Inside} first. FX thread only. */
public final class Callers {
    /** The frames from a text filter to the caller of setText, and a few to spare. */
    private static final int SKIN_DEPTH = 12;

    private Callers() {}

    /** Returns whether the caller of a list is one of JavaFX's own selection or focus models. */
    public static boolean isModelOfControl(Class<?> list) {
        return StackWalker.getInstance()
                .walk(frames -> frames.skip(1)
                        .map(StackWalker.StackFrame::getClassName)
                        .dropWhile(list.getName()::equals)
                        .findFirst()
                        .filter(name -> name.startsWith("javafx.scene.control.") && name.endsWith("Model"))
                        .isPresent());
    }

    /** Returns whether an event is being handled, and not merely waiting for a dialog that its handler has opened. */
    public static boolean isHandlingEvent() {
        return StackWalker.getInstance()
                .walk(frames -> frames.takeWhile(frame -> !frame.getMethodName().equals("enterNestedEventLoop"))
                        .anyMatch(frame -> frame.getClassName().equals(Event.class.getName())));
    }

    /** Returns, to a text filter, whether the change comes from the skin of a combo box or date picker. */
    public static boolean isSkinOfPicker() {
        return StackWalker.getInstance()
                .walk(frames -> frames.limit(SKIN_DEPTH)
                        .anyMatch(frame -> frame.getMethodName().equals("updateDisplayNode")));
    }
}
