#include <stdio.h>
#define MAX 42
struct s { int a, *b; void (*hook)(int); }; /* Note */
__attribute__((pure)) char *find(const char *key);
/** Doc */ static char **run(struct s *p, int v[]) {
    unsigned int i = 42, (*fp)(void);
    while (i) if (p) return p->show("hi", i);
    switch (i) { case 1: i++; break; }
}
