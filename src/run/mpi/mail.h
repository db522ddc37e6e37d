/* Messages between ranks that never block, whether or not MPI buffers them, and whatever the other rank is
 * doing. Those from one rank arrive in order. Nothing here is collective. */
#ifndef ICS_RUN_MPI_MAIL_H
#define ICS_RUN_MPI_MAIL_H

#include <mpi.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct message {
    struct message *next;
    MPI_Request request;
    int rank, tag; /* the rank is the other one */
    size_t size;
    double content[];
} message;

/* Start from {.comm}. */
typedef struct {
    MPI_Comm comm;
    message *outgoing, *incoming;
} mail;

/* Sends a copy. The size is a multiple of 8 bytes. */
void mail_send(mail *self, int rank, int tag, const void *content, size_t size);

/* The next whole message, for free(); or NULL. */
message *mail_receive(mail *self);

/* Moves the outgoing messages along. */
void mail_advance(mail *self);

/* Whether one to this rank, or to any if that is negative, was still on its way at the last advance. */
bool mail_is_sending(const mail *self, int rank);

#endif
