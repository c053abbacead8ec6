package sluice.persist;

import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import sluice.store.internal.Checks;

/** Where each system keeps a user's data. Any thread. */
final class DataFolder {
    private static final Pattern NAME =
            Pattern.compile("[\\p{L}\\p{N}]([\\p{L}\\p{M}\\p{N}._ -]{0,62}[\\p{L}\\p{M}\\p{N}])?");
    private static final Pattern DEVICE = Pattern.compile("(?i)(con|prn|aux|nul|(com|lpt)\\d)(\\..*)?");

    private DataFolder() {}

    static Path of(String application) {
        Checks.that(
                NAME.matcher(application).matches()
                        && !DEVICE.matcher(application).matches(),
                "'" + application
                        + "' cannot name a folder on every system. Use up to 64 letters and digits, with . _ - or"
                        + " spaces between them.");
        return root().resolve(application);
    }

    private static Path root() {
        String system = System.getProperty("os.name");
        Path home = Path.of(System.getProperty("user.home"));
        if (system.startsWith("Mac")) {
            return home.resolve("Library/Application Support");
        }
        // Not LOCALAPPDATA: jpackage installs there under the same name, and an uninstall would take the data along.
        return system.startsWith("Windows")
                ? named("APPDATA").orElse(home.resolve("AppData/Roaming"))
                : named("XDG_DATA_HOME").orElse(home.resolve(".local/share"));
    }

    /** A relative one would depend on where the application was started. */
    private static Optional<Path> named(String variable) {
        return Optional.ofNullable(System.getenv(variable)).map(Path::of).filter(Path::isAbsolute);
    }
}
