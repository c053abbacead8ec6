package sluice.tracker.view;

import java.io.File;
import java.util.Optional;
import javafx.stage.FileChooser;
import javafx.stage.Window;
import sluice.store.Service;

/** Asks the user for files. A test replaces it, since it cannot click in the system's dialogs. FX thread only. */
public interface FileDialogs {
    /** The system's own. */
    Service<FileDialogs> OF_STORE = Service.of("files", store -> new FileDialogs() {
        @Override
        public Optional<File> toOpen(Window owner) {
            return Optional.ofNullable(new FileChooser().showOpenDialog(owner));
        }

        @Override
        public Optional<File> toSave(Window owner, String name) {
            FileChooser chooser = new FileChooser();
            chooser.setInitialFileName(name);
            return Optional.ofNullable(chooser.showSaveDialog(owner));
        }
    });

    /** Returns a file to read, unless the user cancels. */
    Optional<File> toOpen(Window owner);

    /** Returns a file to write, unless the user cancels. */
    Optional<File> toSave(Window owner, String name);
}
