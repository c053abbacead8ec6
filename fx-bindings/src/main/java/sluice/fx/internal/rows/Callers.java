package sluice.fx.internal.rows;

import javafx.event.Event;

/** Answers from the stack what JavaFX tells in no other way. FX thread only. */
final class Callers {
    private Callers() {}

    /** Returns whether the nearest caller outside this package is one of JavaFX's own selection or focus models. */
    static boolean isModelOfControl() {
        return StackWalker.getInstance()
                .walk(frames -> frames.map(StackWalker.StackFrame::getClassName)
                        .filter(name -> !name.startsWith(Callers.class.getPackageName()))
                        .findFirst()
                        .filter(name -> name.startsWith("javafx.scene.control.") && name.endsWith("Model"))
                        .isPresent());
    }

    /** Returns whether an event is being handled, and not merely waiting for a dialog that its handler has opened. */
    static boolean isHandlingEvent() {
        return StackWalker.getInstance()
                .walk(frames -> frames.takeWhile(frame -> !frame.getMethodName().equals("enterNestedEventLoop"))
                        .anyMatch(frame -> frame.getClassName().equals(Event.class.getName())));
    }
}
