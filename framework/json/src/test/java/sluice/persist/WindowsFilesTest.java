package sluice.persist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.persist.Shop.THEME;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.AclFileAttributeView;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.testing.TestStore;

@Tag(BackEnd.FILES)
class WindowsFilesTest {
    private static void saveIn(Persistence.Builder builder) {
        try (TestStore test = TestStore.of(builder.slice(THEME, String.class).build())) {
            test.dispatch(THEME.set("dark"));
        }
    }

    @Test
    void aFileThatWasSavedAsAdministratorStaysReadableByItsUser() throws IOException {
        try (FileSystem disk = Jimfs.newFileSystem(Configuration.windows().toBuilder()
                .setAttributeViews("basic", "acl")
                .setDefaultAttributeValue("owner:owner", "Administrators")
                .build())) {
            Path folder = Files.createDirectory(disk.getPath("C:\\data"));
            Files.setOwner(folder, disk.getUserPrincipalLookupService().lookupPrincipalByName("ann"));

            saveIn(Persistence.builder(folder));

            assertThat(Files.getFileAttributeView(folder.resolve("slice.theme.json"), AclFileAttributeView.class)
                            .getAcl())
                    .extracting(entry -> entry.principal().getName())
                    .containsOnly(
                            "Administrators",
                            "ann",
                            ProcessHandle.current().info().user().orElseThrow());
        }
    }

    @Test
    void aShareThatRefusesRightsDoesNotStopSaving() {
        try (WatchedDisk disk = new WatchedDisk(Map.of())) {
            disk.rights = (AclFileAttributeView) Proxy.newProxyInstance(
                    getClass().getClassLoader(), new Class<?>[] {AclFileAttributeView.class}, (view, method, given) -> {
                        throw new FileSystemException("The request is not supported");
                    });

            saveIn(disk.savingIn("/data"));

            assertThat(disk.files().get("/data/slice.theme.json")).contains("dark");
        }
    }

    @Test
    void theUsersFolderIsAbsoluteAndHasTheApplicationsName() {
        assertThat(Persistence.userFolder("My Notes 2.0")).isAbsolute().hasFileName("My Notes 2.0");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "..", "a/b", "a\\b", "C:", "notes.", "NUL", "com1.app"})
    void aNameThatIsNoFolderEverywhereIsRefused(String name) {
        assertThatThrownBy(() -> Persistence.userFolder(name)).hasMessageContaining("cannot name a folder");
    }
}
