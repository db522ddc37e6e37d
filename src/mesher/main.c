/* icsweep-mesher: Gmsh in a process of its own, which answers requests on its standard input
 * (field/fem/wire.h). Each mesh is made in a fresh fork, so that nothing Gmsh keeps, leaks or breaks reaches
 * the next one. */
#include "field/fem/wire.h"
#include "mesher/attempt.h"
#include "mesher/out_of_memory.h"
#include "mesher/session.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static void end_for_want_of_memory(void)
{
    _exit(ICS_OUT_OF_MEMORY);
}

/* Gmsh and OpenCASCADE also call malloc, and do not always look at what it gives. */
static void end_after_crash(int number)
{
    (void)number;
    _exit(errno == ENOMEM ? ICS_OUT_OF_MEMORY : ICS_MESH_FAILED); // NOLINT(bugprone-signal-handler)
}

/* Lets the address space grow by no more than this. */
static void limit_growth(size_t bytes)
{
#ifdef ICS_SANITIZE
    bytes = 0; /* the sanitizer's own maps would count */
#endif
    char pages[64] = "";
    FILE *sizes = bytes ? fopen("/proc/self/statm", "r") : NULL;
    struct rlimit limit;
    if (sizes && fgets(pages, sizeof pages, sizes) && !getrlimit(RLIMIT_AS, &limit)) {
        const rlim_t wanted = strtoull(pages, NULL, 10) * (rlim_t)sysconf(_SC_PAGESIZE) + bytes;
        limit.rlim_cur = wanted < limit.rlim_cur ? wanted : limit.rlim_cur;
        setrlimit(RLIMIT_AS, &limit);
    }
    if (sizes)
        fclose(sizes);
}

/* Exits with 0 once it has sent a mesh, or else with the reason. */
static _Noreturn void mesh_in_child(fem_wire *wire, const fem_request *request, bool *replying)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    signal(SIGABRT, end_after_crash);
    signal(SIGSEGV, end_after_crash);
    limit_growth(request->budget);
    ics_mesh mesh;
    errno = 0;
    const ics_code code = attempt_mesh(&request->layout, request->attempt, wire->arena, &mesh);
    if (code)
        _exit(errno == ENOMEM ? ICS_OUT_OF_MEMORY : code);
    *replying = true;
    fem_wire_reply(wire, &(ics_code){code}, &mesh);
    _exit(0);
}

/* False when the stream can no longer be trusted. */
static bool answer(fem_wire *wire, const fem_request *request, bool *replying)
{
    int ending = 0;
    *replying = false;
    const pid_t child = fork();
    if (!child)
        mesh_in_child(wire, request, replying);
    if (child > 0 && (waitpid(child, &ending, 0) != child || *replying))
        return *replying && !ending;
    /* SIGKILL is how the kernel enforces a limit on memory. */
    ics_code code = child < 0 || (WIFSIGNALED(ending) && WTERMSIG(ending) == SIGKILL) ? ICS_OUT_OF_MEMORY
                    : WIFEXITED(ending) && WEXITSTATUS(ending) > ICS_SKIPPED ? (ics_code)WEXITSTATUS(ending)
                                                                             : ICS_MESH_FAILED;
    fem_wire_reply(wire, &code, NULL);
    return !wire->broken;
}

/* A rank's sockets and pipes must not outlive it here, and Gmsh's chatter has no reader. */
static void let_go_of_files(void)
{
    for (int file = STDERR_FILENO + 1; file < 1024; file++)
        close(file);
    const int nowhere = open("/dev/null", O_WRONLY);
    dup2(nowhere, STDOUT_FILENO);
    dup2(nowhere, STDERR_FILENO);
}

int main(int count, char **words)
{
    if (count != 2 || strcmp(words[1], "--serve") != 0) {
        fputs("icsweep-mesher is started by icsweep, for the `fem` method\n", stderr);
        return 2;
    }
    let_go_of_files();
    call_when_new_fails(end_for_want_of_memory);
    bool *replying = mmap(NULL, sizeof *replying, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (replying == MAP_FAILED || !gmsh_start() || write(STDIN_FILENO, FEM_GREETING, sizeof FEM_GREETING) < 0)
        return 1;
    ics_arena arena = {0};
    for (bool sound = true; sound; ics_arena_reset(&arena)) {
        fem_request request;
        fem_wire wire = {.socket = STDIN_FILENO, .arena = &arena};
        fem_wire_request(&wire, &request);
        arena.budget = request.budget;
        wire.sending = true;
        sound = !wire.broken && answer(&wire, &request, replying);
        arena.budget = 0;
    }
    _exit(0);
}
