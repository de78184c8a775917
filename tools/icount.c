/* A qemu plugin: prints the number of guest instructions executed, on standard error at exit.
   With the argument profile=FILE it also writes "ADDRESS COUNT" there, for each instruction of
   each translated block; an address may come more than once. */
#include <inttypes.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct qemu_plugin_tb;
struct qemu_plugin_insn;
size_t qemu_plugin_tb_n_insns(const struct qemu_plugin_tb *);
struct qemu_plugin_insn *qemu_plugin_tb_get_insn(const struct qemu_plugin_tb *, size_t);
uint64_t qemu_plugin_insn_vaddr(const struct qemu_plugin_insn *);
void qemu_plugin_register_vcpu_tb_exec_inline(struct qemu_plugin_tb *, int op, void *counter, uint64_t add);
void qemu_plugin_register_vcpu_tb_trans_cb(uint64_t id, void (*)(uint64_t, struct qemu_plugin_tb *));
void qemu_plugin_register_atexit_cb(uint64_t id, void (*)(uint64_t, void *), void *);

int qemu_plugin_version = 1;

struct block {
  struct block *next;
  uint64_t runs;
  size_t length;
  uint64_t addresses[];
};

static struct block *blocks;
static FILE *profile;

static void on_block(uint64_t id, struct qemu_plugin_tb *tb) {
  size_t length = qemu_plugin_tb_n_insns(tb);
  struct block *b = malloc(sizeof *b + length * sizeof *b->addresses);
  if (!b) abort();
  *b = (struct block){.next = blocks, .length = length};
  for (size_t i = 0; i < length; i++) b->addresses[i] = qemu_plugin_insn_vaddr(qemu_plugin_tb_get_insn(tb, i));
  blocks = b;
  qemu_plugin_register_vcpu_tb_exec_inline(tb, 0 /* add */, &b->runs, 1);
}

static void report(uint64_t id, void *unused) {
  uint64_t total = 0;
  for (struct block *b = blocks; b; b = b->next) {
    total += b->runs * b->length;
    for (size_t i = 0; profile && i < b->length; i++) fprintf(profile, "%" PRIx64 " %" PRIu64 "\n", b->addresses[i], b->runs);
  }
  if (profile) fclose(profile);
  fprintf(stderr, "instructions: %" PRIu64 "\n", total);
}

int qemu_plugin_install(uint64_t id, const void *info, int argc, char **argv) {
  static const char key[] = "profile=";
  if (argc > 0 && (strncmp(argv[0], key, strlen(key)) || !(profile = fopen(argv[0] + strlen(key), "w")))) return 1;
  qemu_plugin_register_vcpu_tb_trans_cb(id, on_block);
  qemu_plugin_register_atexit_cb(id, report, NULL);
  return 0;
}
