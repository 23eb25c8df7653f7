/* The Node-API module. It exports `hash(memory, count, length)` under the name of each kernel that this processor runs. */
#define NAPI_VERSION 8
#include <node_api.h>

#include "keccak.h"

#define KERNEL hash_single
#define WIDTH 1
#define TARGET
#include "kernel.h"

/* SSE2 on x86-64, NEON on Arm, and plain integers where there are no vectors. */
#define KERNEL hash_portable
#define WIDTH 2
#define TARGET
#include "kernel.h"

#ifdef __x86_64__
#include <immintrin.h>

#define KERNEL hash_avx2
#define WIDTH 4
#define TARGET __attribute__((target("avx2")))
#include "kernel.h"

#define KERNEL hash_avx512
#define WIDTH 8
#define TARGET __attribute__((target("avx512f")))
#include "kernel.h"
#endif

enum { WIDEST = 8, LONGEST_MESSAGE = 8 * RATE_LANES - 1 };

typedef void Kernel(uint8_t *memory, size_t count, size_t length);

/* A kernel works on whole groups and reads whole lanes, so it needs room after the last message. */
static bool fits(size_t size, uint64_t count, uint64_t length) {
  return length <= LONGEST_MESSAGE && (count + WIDEST) * (length > DIGEST_SIZE ? length : DIGEST_SIZE) <= size;
}

static napi_value hash(napi_env env, napi_callback_info info) {
  napi_value arguments[3];
  napi_typedarray_type type;
  size_t given = 3, size;
  void *kernel, *memory;
  uint32_t count, length;
  const bool is_valid =
      napi_get_cb_info(env, info, &given, arguments, NULL, &kernel) == napi_ok &&
      napi_get_typedarray_info(env, arguments[0], &type, &size, &memory, NULL, NULL) == napi_ok &&
      napi_get_value_uint32(env, arguments[1], &count) == napi_ok &&
      napi_get_value_uint32(env, arguments[2], &length) == napi_ok && type == napi_uint8_array &&
      fits(size, count, length);

  if (!is_valid) napi_throw_range_error(env, NULL, "The messages must lie in a Uint8Array with room for eight more.");
  else if (count == 1) hash_single(memory, count, length);
  else ((Kernel *)kernel)(memory, count, length);
  return NULL;
}

static void offer(napi_env env, napi_value exports, const char *name, Kernel *kernel) {
  napi_value function;
  if (napi_create_function(env, name, NAPI_AUTO_LENGTH, hash, (void *)kernel, &function) == napi_ok)
    napi_set_named_property(env, exports, name, function);
}

NAPI_MODULE_INIT() {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx512f")) offer(env, exports, "avx512", hash_avx512);
  if (__builtin_cpu_supports("avx2")) offer(env, exports, "avx2", hash_avx2);
#endif
  offer(env, exports, "portable", hash_portable);
  return exports;
}
