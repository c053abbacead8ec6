import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.asCoroutineDispatcher
import kotlinx.coroutines.future.await
import kotlinx.coroutines.future.future
import sluice.async.*
import sluice.http.*
import sluice.query.Query
import sluice.store.Slice

sealed interface Filter {
    data object All : Filter
    data class Tagged(val tag: String) : Filter
}

data class Note(val id: Long, val text: String, val tags: List<String> = emptyList())

val FILTER = Slice.of<Filter>("filter", Filter.All)

val NOTE = Query.of("note", Http.worker(Note::class.java) { id: Long -> Endpoint.get("notes/{id}", id) })
val STARTED = Query.of("started") { context -> context.now() }

fun <A, R> suspending(work: suspend (A, AsyncContext) -> R): Worker<A, R> = Worker.staged { argument, context ->
    CoroutineScope(context.executor().asCoroutineDispatcher()).future { work(argument, context) }
}

val TEXT = AsyncAction.of("text", suspending { id: Long, context -> context.run(NOTE.fetch(id)).await().text })
