import com.sun.net.httpserver.HttpServer
import java.net.InetAddress
import java.net.InetSocketAddress
import java.nio.file.Files
import java.nio.file.Path
import java.util.concurrent.CompletableFuture
import kotlinx.coroutines.awaitCancellation
import org.junit.jupiter.api.Assertions.*
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.assertThrows
import org.junit.jupiter.api.io.TempDir
import sluice.async.*
import sluice.http.Http
import sluice.json.Json
import sluice.json.JsonException
import sluice.persist.Persistence
import sluice.records.Records
import sluice.records.testing.TestServer
import sluice.rest.Rest
import sluice.store.*
import sluice.testing.TestStore

sealed class Screen {
    object Home : Screen()
    companion object Start : Screen()
}

@JvmInline
value class Level(val value: Int)

data class Profile(
    val name: String,
    val nick: String? = "none",
    val level: Level = Level(3),
    val greeting: String = "Hello $name",
) {
    var theme = "dark"
    val initial by lazy { name.first() }

    init {
        require(name.isNotEmpty()) { "A name is needed" }
    }
}

class Doubled(half: Int, val label: String = "x") {
    val whole = half * 2
}

class Cents(amount: Long) {
    val amount = amount * 100
}

class ModelTest {
    @TempDir
    lateinit var folder: Path

    private val json = Json.standard()

    private fun <T : Any> restarted(initial: T, value: T, type: Class<T>): T {
        val slice = Slice.of("slice", initial)
        val saved = Persistence.builder(folder).slice(slice, type).build()
        TestStore.of(saved).use { it.dispatch(slice.set(value)) }
        return TestStore.of(saved).use { it.get(slice) }
    }

    @Test
    fun aSavedObjectComesBackAsItself() {
        assertSame(Screen.Home, restarted(Screen.Start, Screen.Home, Screen::class.java))
        assertSame(Screen.Start, restarted(Screen.Home, Screen.Start, Screen::class.java))
    }

    @Test
    fun soDoesOneInAQueuedWrite() {
        val sent = mutableListOf<Filter>()
        val save = AsyncAction.of("save") { filter: Filter, _ -> sent.add(filter) }.durable()
        val saved = Persistence.builder(folder).writes(save, Filter::class.java).build()
        TestStore.of(saved).use {
            it.hold(save)
            it.dispatch(save.with(Filter.All))
        }

        TestStore.of(saved).close()

        assertSame(Filter.All, sent.single())
    }

    @Test
    fun absentKeysGetTheirDefaults() {
        val read = json.read("""{"name":"Ann"}""", Profile::class.java)

        assertEquals(Profile("Ann"), read)
        assertEquals("dark", read.theme)
        assertEquals('A', read.initial)
    }

    @Test
    fun givenKeysAreKept() {
        val read = json.read("""{"name":"Ann","nick":null,"level":0,"greeting":null,"theme":"light"}""", Profile::class.java)

        assertEquals(Profile("Ann", null, Level(0)), read)
        assertEquals("light", read.theme)
        assertEquals(500, json.read(json.write(Cents(5)), Cents::class.java).amount)
    }

    @Test
    fun aNullIsSavedAsNullInSpiteOfADefault() {
        assertEquals(Profile("Bob", null), restarted(Profile("Ann"), Profile("Bob", null), Profile::class.java))
    }

    @Test
    fun aNullThatWasSavedInANonNullPropertyStillOpens() {
        Files.writeString(folder.resolve("slice.note.json"), """{"format":2,"version":1,"data":{"id":7,"text":null,"tags":[]}}""")
        val slice = Slice.of("note", Note(0, ""))

        TestStore.of(Persistence.builder(folder).slice(slice, Note::class.java).build()).use { assertEquals(7, it.get(slice).id) }
    }

    @Test
    fun whatKotlinWouldRefuseIsRefusedByItsPath() {
        assertEquals("$[0].text", assertThrows<JsonException> { json.read("""[{"id":1}]""", Array<Note>::class.java) }.path())
        assertEquals("$.label", assertThrows<JsonException> { json.read("""{"whole":2}""", Doubled::class.java) }.path())
        assertEquals(
            "A name is needed at $",
            assertThrows<JsonException> { json.read("""{"name":""}""", Profile::class.java) }.message,
        )
    }

    @Test
    fun aDataClassIsARowOfATable() {
        val notes = Records.of("notes", Note::class.java, Note::id, Rest.at("notes", Note::class.java))
        val server = TestServer.of(notes)

        TestStore.of(server.client()).use { test ->
            test.dispatch(notes.insert(Note(1, "milk")))
            test.dispatch(notes.update(1) { it.copy(tags = listOf("shop")) })
        }

        assertEquals(listOf(Note(1, "milk", listOf("shop"))), server.rows())
    }

    @Test
    fun aSuspendingWorkerAwaitsAQuery() {
        val server = HttpServer.create(InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0)
        server.createContext("/notes/7") { exchange ->
            exchange.sendResponseHeaders(200, 0)
            exchange.responseBody.use { it.write("""{"id":7,"text":"milk"}""".toByteArray()) }
        }
        server.start()
        try {
            Store.builder().add(FILTER, Http.builder("http://localhost:${server.address.port}/").build()).build().use { store ->
                assertEquals("milk", store.run(TEXT.with(7)).join())
                assertFalse(store.run(STARTED.fetch(None.NONE)).join().isAfter(store.now()))
            }
        } finally {
            server.stop(0)
        }
    }

    @Test
    fun cancellingTheRunCancelsTheCoroutine() {
        val started = CompletableFuture<Unit>()
        val ended = CompletableFuture<Boolean>()
        val wait = AsyncAction.of("wait", suspending<Int, Unit> { _, context ->
            started.complete(Unit)
            try {
                awaitCancellation()
            } finally {
                ended.complete(context.isCancelled)
            }
        })

        Store.builder().build().use { store ->
            store.dispatch(wait.with(1))
            started.join()
            store.dispatch(wait.cancel())

            assertTrue(ended.join())
        }
    }
}
