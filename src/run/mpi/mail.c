#include "run/mpi/mail.h"

#include "input/text/pool.h"

#include <stdlib.h>
#include <string.h>

/* Bounds the memory of a root that many ranks send their rows to. */
enum { MOST_INCOMING = 16 };

/* The analyser expects each request to be waited for in the function that starts it. */
// NOLINTBEGIN(clang-analyzer-optin.mpi.MPI-Checker)

static message *new_message(int rank, int tag, size_t size)
{
    message *made = must(malloc(sizeof *made + size));
    *made = (message){.rank = rank, .tag = tag, .size = size};
    return made;
}

void mail_send(mail *self, int rank, int tag, const void *content, size_t size)
{
    message *sent = new_message(rank, tag, size);
    if (size)
        memcpy(sent->content, content, size);
    MPI_Isend(sent->content, (int)(size / 8), MPI_INT64_T, rank, tag, self->comm, &sent->request);
    sent->next = self->outgoing;
    self->outgoing = sent;
}

static bool is_complete(message *each)
{
    int complete;
    MPI_Test(&each->request, &complete, MPI_STATUS_IGNORE);
    return complete;
}

void mail_advance(mail *self)
{
    for (message **link = &self->outgoing, *each; (each = *link);)
        if (is_complete(each)) {
            *link = each->next;
            free(each);
        } else {
            link = &each->next;
        }
}

bool mail_is_sending(const mail *self, int rank)
{
    const message *each = self->outgoing;
    while (each && rank >= 0 && each->rank != rank)
        each = each->next;
    return each;
}

/* A probe that finds nothing may only just have moved a message in, so two must in a row. */
static message *start_receiving(const mail *self)
{
    int found = 0, words;
    MPI_Status status;
    for (int tries = 0; tries < 2 && !found; tries++)
        MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, self->comm, &found, &status);
    if (!found)
        return NULL;
    MPI_Get_count(&status, MPI_INT64_T, &words);
    message *coming = new_message(status.MPI_SOURCE, status.MPI_TAG, 8 * (size_t)words);
    MPI_Irecv(coming->content, words, MPI_INT64_T, coming->rank, coming->tag, self->comm, &coming->request);
    return coming;
}

message *mail_receive(mail *self)
{
    message **link = &self->incoming;
    for (int place = 0; place < MOST_INCOMING && (*link || (*link = start_receiving(self))); place++) {
        message *each = *link, *first = self->incoming;
        while (first->rank != each->rank)
            first = first->next;
        if (first == each && is_complete(each)) {
            *link = each->next;
            return each;
        }
        link = &each->next;
    }
    return NULL;
}

// NOLINTEND(clang-analyzer-optin.mpi.MPI-Checker)
