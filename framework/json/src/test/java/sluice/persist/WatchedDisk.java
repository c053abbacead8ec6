package sluice.persist;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessMode;
import java.nio.file.CopyOption;
import java.nio.file.DirectoryStream;
import java.nio.file.FileStore;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.nio.file.StandardOpenOption;
import java.nio.file.WatchService;
import java.nio.file.attribute.AclFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.FileAttributeView;
import java.nio.file.attribute.UserPrincipalLookupService;
import java.nio.file.spi.FileSystemProvider;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A disk that calls back before each step that changes it. It does only what persistence needs. */
final class WatchedDisk extends FileSystem {
    private final Path root;
    private final FileSystem memory;
    private final Provider provider = new Provider();
    BackEnd.Step step = () -> {};
    BackEnd.Step rename = () -> {};
    AclFileAttributeView rights;

    WatchedDisk(Map<String, String> files) {
        try {
            root = BackEnd.CURRENT.newRoot();
            memory = root.getFileSystem();
            for (Map.Entry<String, String> file : files.entrySet()) {
                Path path = root.resolve(file.getKey().substring(1));
                Files.createDirectories(path.getParent());
                Files.writeString(path, file.getValue(), ISO_8859_1);
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    Persistence.Builder savingIn(String folder) {
        return BackEnd.CURRENT.builder(getPath(folder), () -> step.before());
    }

    /** Returns what a crash would leave now, with a character for each byte. */
    Map<String, String> files() {
        return filesIn(root, "/");
    }

    static Map<String, String> filesIn(Path root, String prefix) {
        Map<String, String> files = new TreeMap<>();
        try (Stream<Path> all = Files.walk(root)) {
            for (Path file : all.filter(Files::isRegularFile)
                    .filter(file -> !file.toString().endsWith("-shm"))
                    .toList()) {
                files.put(
                        prefix + root.relativize(file).toString().replace('\\', '/'),
                        Files.readString(file, ISO_8859_1));
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        return files;
    }

    private Path watched(Path real) {
        return (Path)
                Proxy.newProxyInstance(getClass().getClassLoader(), new Class<?>[] {Path.class}, new Forward(real));
    }

    private static Path real(Path path) {
        return ((Forward) Proxy.getInvocationHandler(path)).real;
    }

    private final class Forward implements InvocationHandler {
        final Path real;

        Forward(Path real) {
            this.real = real;
        }

        @Override
        public Object invoke(Object proxy, Method method, Object[] given) throws Throwable {
            if (method.getName().equals("getFileSystem")) {
                return WatchedDisk.this;
            }
            Object[] arguments = given == null
                    ? null
                    : Stream.of(given)
                            .map(one ->
                                    one instanceof Path path && Proxy.isProxyClass(one.getClass()) ? real(path) : one)
                            .toArray();
            try {
                Object result = method.invoke(real, arguments);
                return result instanceof Path path ? watched(path) : result;
            } catch (InvocationTargetException failed) {
                throw failed.getCause();
            }
        }
    }

    @Override
    public Path getPath(String first, String... more) {
        return watched(root.resolve(memory.getPath(first.substring(1), more)));
    }

    @Override
    public FileSystemProvider provider() {
        return provider;
    }

    @Override
    public Set<String> supportedFileAttributeViews() {
        return Set.of("basic");
    }

    @Override
    public void close() {
        try {
            BackEnd.CURRENT.drop(root);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    @Override
    public boolean isOpen() {
        return memory.isOpen();
    }

    @Override
    public boolean isReadOnly() {
        return false;
    }

    @Override
    public String getSeparator() {
        return "/";
    }

    @Override
    public Iterable<Path> getRootDirectories() {
        return List.of(getPath("/"));
    }

    @Override
    public Iterable<FileStore> getFileStores() {
        return List.of();
    }

    @Override
    public PathMatcher getPathMatcher(String pattern) {
        throw new UnsupportedOperationException();
    }

    @Override
    public UserPrincipalLookupService getUserPrincipalLookupService() {
        throw new UnsupportedOperationException();
    }

    @Override
    public WatchService newWatchService() {
        throw new UnsupportedOperationException();
    }

    private final class Provider extends FileSystemProvider {
        @Override
        public SeekableByteChannel newByteChannel(
                Path path, Set<? extends OpenOption> options, FileAttribute<?>... attributes) throws IOException {
            return newFileChannel(path, options, attributes);
        }

        @Override
        public FileChannel newFileChannel(Path path, Set<? extends OpenOption> options, FileAttribute<?>... attributes)
                throws IOException {
            if (options.contains(StandardOpenOption.WRITE) && !path.endsWith("lock")) {
                step.before();
            }
            return FileChannel.open(real(path), options, attributes);
        }

        @Override
        public void move(Path source, Path target, CopyOption... options) throws IOException {
            step.before();
            rename.before();
            Files.move(real(source), real(target), options);
        }

        @Override
        public void delete(Path path) throws IOException {
            if (Files.exists(real(path))) {
                step.before();
            }
            Files.delete(real(path));
        }

        @Override
        public void createDirectory(Path path, FileAttribute<?>... attributes) throws IOException {
            Files.createDirectory(real(path), attributes);
        }

        @Override
        public DirectoryStream<Path> newDirectoryStream(Path path, DirectoryStream.Filter<? super Path> filter)
                throws IOException {
            List<Path> children;
            try (Stream<Path> all = Files.list(real(path))) {
                children = all.map(WatchedDisk.this::watched).toList();
            }
            return new DirectoryStream<>() {
                @Override
                public Iterator<Path> iterator() {
                    return children.iterator();
                }

                @Override
                public void close() {}
            };
        }

        @Override
        public void checkAccess(Path path, AccessMode... modes) throws IOException {
            memory.provider().checkAccess(real(path), modes);
        }

        @Override
        public <A extends BasicFileAttributes> A readAttributes(Path path, Class<A> type, LinkOption... options)
                throws IOException {
            return Files.readAttributes(real(path), type, options);
        }

        @Override
        public <V extends FileAttributeView> V getFileAttributeView(Path path, Class<V> type, LinkOption... options) {
            return type.isInstance(rights) ? type.cast(rights) : Files.getFileAttributeView(real(path), type, options);
        }

        @Override
        public String getScheme() {
            return "watched";
        }

        @Override
        public FileSystem newFileSystem(URI uri, Map<String, ?> environment) {
            throw new UnsupportedOperationException();
        }

        @Override
        public FileSystem getFileSystem(URI uri) {
            throw new UnsupportedOperationException();
        }

        @Override
        public Path getPath(URI uri) {
            throw new UnsupportedOperationException();
        }

        @Override
        public void copy(Path source, Path target, CopyOption... options) {
            throw new UnsupportedOperationException();
        }

        @Override
        public boolean isSameFile(Path first, Path second) {
            throw new UnsupportedOperationException();
        }

        @Override
        public boolean isHidden(Path path) {
            throw new UnsupportedOperationException();
        }

        @Override
        public FileStore getFileStore(Path path) {
            throw new UnsupportedOperationException();
        }

        @Override
        public Map<String, Object> readAttributes(Path path, String names, LinkOption... options) {
            throw new UnsupportedOperationException();
        }

        @Override
        public void setAttribute(Path path, String name, Object value, LinkOption... options) {
            throw new UnsupportedOperationException();
        }
    }
}
