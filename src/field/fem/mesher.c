#include "field/fem/mesher.h"

#include "base/limits.h"
#include "base/numeric.h"
#include "field/fem/loader.h"
#include "field/fem/wire.h"

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct {
    pid_t process;
    int socket;
} mesher;

/* Starting one takes longer than most meshes do, so those that are not in use wait here. Each ends when this
 * process does, and its socket closes. */
static struct {
    pthread_mutex_t lock;
    mesher meshers[ICS_MAX_THREADS];
    int count;
    pid_t owner; /* a fork of this process must not share them */
} idle = {.lock = PTHREAD_MUTEX_INITIALIZER};

static void dismiss(mesher which)
{
    kill(which.process, SIGKILL);
    close(which.socket);
    while (waitpid(which.process, NULL, 0) < 0 && errno == EINTR)
        ;
}

/* Without the launcher's variables, by which a Gmsh that was built with MPI would join the job. For free().
 */
static char **own_environment(void)
{
    static const char *const dropped[] = {"OMPI_", "PMI",   "SLURM_",
                                          "PALS_", "ALPS_", "OPENBLAS_NUM_THREADS="};
    size_t count = 0, kept = 0;
    while (environ[count])
        count++;
    char **made = calloc(count + 2, sizeof *made);
    for (size_t i = 0; made && i < count; i++) {
        bool keep = true;
        for (int k = 0; k < ICS_COUNT(dropped); k++)
            keep = keep && strncmp(environ[i], dropped[k], strlen(dropped[k])) != 0;
        made[kept] = environ[i];
        kept += keep;
    }
    if (made)
        made[kept] = "OPENBLAS_NUM_THREADS=1";
    return made;
}

/* Returns an errno, or 0. A signal to the whole job is for the rank to act on, so the mesher is deaf to it.
 */
static int spawn(char *path, int socket, pid_t *process)
{
    static const int ignored[] = {SIGUSR1, SIGTERM, SIGINT, SIGHUP, SIGXCPU};
    sigset_t blocked, usual;
    sigemptyset(&blocked);
    for (int i = 0; i < ICS_COUNT(ignored); i++)
        sigaddset(&blocked, ignored[i]);
    sigemptyset(&usual);
    sigaddset(&usual, SIGCHLD);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &blocked);
    posix_spawnattr_setsigdefault(&attributes, &usual);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_adddup2(&files, socket, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&files, socket, STDERR_FILENO); /* for the loader's complaints */
    char **environment = own_environment();
    const int cause = environment ? posix_spawn(process, path, &files, &attributes,
                                                (char *[]){path, "--serve", NULL}, environment)
                                  : ENOMEM;
    free(environment);
    posix_spawn_file_actions_destroy(&files);
    posix_spawnattr_destroy(&attributes);
    return cause;
}

static ics_code await_greeting(const char *path, mesher started, ics_error *why)
{
    char heard[512] = "";
    size_t length = 0;
    for (ssize_t got = 1; got > 0 && length < sizeof heard - 1 && !memchr(heard, 0, length);) {
        got = TEMP_FAILURE_RETRY(recv(started.socket, heard + length, sizeof heard - 1 - length, 0));
        length += got > 0 ? (size_t)got : 0;
    }
    /* The loader may have warned of something first. */
    if (memmem(heard, length, FEM_GREETING, sizeof FEM_GREETING))
        return ICS_OK;
    dismiss(started);
    ics_error_set(why, "%s does not start, or is of another version: %.*s", path, (int)strcspn(heard, "\n"),
                  heard);
    struct rlimit space;
    const bool cramped = !getrlimit(RLIMIT_AS, &space) && space.rlim_cur != RLIM_INFINITY;
    return cramped && !strstr(heard, "No such file") ? ICS_OUT_OF_MEMORY : ICS_FEM_UNAVAILABLE;
}

static ics_code start(mesher *started, ics_error *why)
{
    char path[PATH_MAX];
    int ends[2];
    if (!ics_fem_find_file("icsweep-mesher", path, sizeof path, why))
        return ICS_FEM_UNAVAILABLE;
    int cause = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) ? errno : 0;
    if (!cause) {
        cause = spawn(path, ends[1], &started->process);
        started->socket = ends[0];
        close(ends[1]);
        if (!cause)
            return await_greeting(path, *started, why);
        close(ends[0]);
    }
    ics_error_set(why, "cannot start %s: %s", path, strerror(cause));
    return cause == ENOMEM ? ICS_OUT_OF_MEMORY : ICS_FEM_UNAVAILABLE;
}

static ics_code borrow(mesher *found, bool fresh, ics_error *why)
{
    pthread_mutex_lock(&idle.lock);
    idle.count = idle.owner == getpid() ? idle.count : 0;
    idle.owner = getpid();
    const bool waiting = idle.count && !fresh;
    if (waiting)
        *found = idle.meshers[--idle.count];
    pthread_mutex_unlock(&idle.lock);
    return waiting ? ICS_OK : start(found, why);
}

static void give_back(mesher which)
{
    pthread_mutex_lock(&idle.lock);
    const bool room = idle.count < ICS_COUNT(idle.meshers);
    if (room)
        idle.meshers[idle.count++] = which;
    pthread_mutex_unlock(&idle.lock);
    if (!room)
        dismiss(which);
}

bool fem_mesher_is_ready(ics_error *why)
{
    mesher found;
    if (borrow(&found, false, why))
        return false;
    give_back(found);
    return true;
}

static ics_code ask(fem_wire *wire, fem_request request, const ics_work *work, ics_mesh *mesh)
{
    fem_wire_request(wire, &request);
    while (!wire->broken && poll(&(struct pollfd){wire->socket, POLLIN, 0}, 1, 50) <= 0)
        if ((wire->broken = ics_should_stop(work)))
            return ICS_INTERRUPTED;
    ics_code code = ICS_OK;
    wire->sending = false;
    fem_wire_reply(wire, &code, mesh);
    /* A mesher that goes without a word has been killed, as the kernel does when memory runs out. */
    return wire->broken ? ICS_OUT_OF_MEMORY : code;
}

static ics_code attempt(const fem_request *request, const ics_work *work, ics_arena *arena, ics_mesh *mesh)
{
    /* One that has waited may have been killed meanwhile, so a new one gets a second try. */
    for (bool fresh = false;; fresh = true) {
        mesher borrowed;
        ICS_TRY(borrow(&borrowed, fresh, NULL));
        fem_wire wire = {borrowed.socket, true, arena, false};
        const ics_code code = ask(&wire, *request, work, mesh);
        (wire.broken ? dismiss : give_back)(borrowed);
        if (!wire.broken || fresh || arena->failed || code == ICS_INTERRUPTED)
            return code;
    }
}

ics_code fem_make_mesh(const fem_layout *layout, const ics_work *work, ics_arena *arena, ics_mesh *mesh)
{
    ics_code code = ICS_MESH_FAILED;
    for (int i = 0; i < FEM_MESH_ATTEMPTS && code == ICS_MESH_FAILED; i++)
        code = attempt(&(fem_request){*layout, i, arena->budget}, work, arena, mesh);
    return code;
}
