package sluice.demo.window;

import sluice.store.Slice;

/** How the window looks and where it is. Usable on any thread. */
public final class Settings {
    /**
     * The window's bounds when it is not maximized.
     *
     * @param placed false until the window has been shown once, when the system chooses where it goes
     * @param x its left edge
     * @param y its top edge
     * @param width its width
     * @param height its height
     * @param maximized whether it fills the screen
     */
    public record Place(boolean placed, double x, double y, double width, double height, boolean maximized) {}

    /** Whether the dark theme is on. */
    public static final Slice<Boolean> DARK = Slice.of("dark", false);

    /** Where the window is. */
    public static final Slice<Place> PLACE = Slice.of("place", new Place(false, 0, 0, 640, 680, false));

    private Settings() {}
}
