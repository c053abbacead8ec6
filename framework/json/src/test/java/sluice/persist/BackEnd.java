package sluice.persist;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.ServiceLoader;
import java.util.stream.Stream;

/** What these tests save to: files here, and SQLite in that module, which runs them again with a subclass. */
public class BackEnd {
    static final BackEnd CURRENT = ServiceLoader.load(BackEnd.class).findFirst().orElseGet(BackEnd::new);

    /** The tag of tests that are about files alone. */
    static final String FILES = "files";

    /** A step that changes the disk, which a test can watch or fail. */
    public interface Step {
        void before() throws IOException;
    }

    static Persistence.Builder savingIn(Path folder) {
        return CURRENT.builder(folder);
    }

    /** Returns the JSON of a part, or "" if there is none. */
    static String stored(Path folder, String part) {
        try {
            return CURRENT.text(folder, part);
        } catch (Exception failure) {
            throw new AssertionError(failure);
        }
    }

    static List<String> storedWrites(Path folder) {
        try {
            return CURRENT.parts(folder).stream()
                    .filter(part -> part.startsWith("outbox/"))
                    .toList();
        } catch (Exception failure) {
            throw new AssertionError(failure);
        }
    }

    protected Persistence.Builder builder(Path folder) {
        return Persistence.builder(folder);
    }

    /** Also tells of the steps that do not go through the folder's file system. */
    protected Persistence.Builder builder(Path folder, Step step) {
        return builder(folder);
    }

    protected Path newRoot() throws IOException {
        return Jimfs.newFileSystem(
                        Configuration.unix().toBuilder().setBlockSize(256).build())
                .getPath("/");
    }

    protected void drop(Path root) throws IOException {
        root.getFileSystem().close();
    }

    protected List<String> parts(Path folder) throws Exception {
        try (Stream<Path> all = Files.walk(folder)) {
            return all.map(file -> folder.relativize(file).toString().replace('\\', '/'))
                    .filter(file -> file.endsWith(".json"))
                    .map(file -> file.replace(".json", ""))
                    .toList();
        }
    }

    protected String text(Path folder, String part) throws Exception {
        Path file = folder.resolve(part + ".json");
        return Files.exists(file) ? Files.readString(file) : "";
    }

    /** Replaces a text in a part, as someone might by hand. */
    protected void edit(Path folder, String part, String old, String text) throws Exception {
        Files.writeString(folder.resolve(part + ".json"), text(folder, part).replace(old, text));
    }
}
