#include "mesher/out_of_memory.h"

#include <new>

void call_when_new_fails(void (*handler)(void))
{
    std::set_new_handler(handler);
}
