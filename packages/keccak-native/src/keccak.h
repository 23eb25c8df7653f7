/* What every kernel shares: the constants of Keccak-f[1600] from FIPS 202, and access to unaligned lanes. */
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "The kernels read lanes in little-endian order."
#endif

enum { ROUNDS = 24, RATE_LANES = 17, DIGEST_SIZE = 32 };

/* How far the ρ step rotates lane x + 5y. */
static const int ROTATIONS[25] = {
  0, 1, 62, 28, 27,
  36, 44, 6, 55, 20,
  3, 10, 43, 25, 39,
  41, 45, 15, 21, 8,
  18, 2, 61, 56, 14,
};

static const uint64_t ROUND_CONSTANTS[ROUNDS] = {
  0x0000000000000001, 0x0000000000008082, 0x800000000000808a, 0x8000000080008000,
  0x000000000000808b, 0x0000000080000001, 0x8000000080008081, 0x8000000000008009,
  0x000000000000008a, 0x0000000000000088, 0x0000000080008009, 0x000000008000000a,
  0x000000008000808b, 0x800000000000008b, 0x8000000000008089, 0x8000000000008003,
  0x8000000000008002, 0x8000000000000080, 0x000000000000800a, 0x800000008000000a,
  0x8000000080008081, 0x8000000000008080, 0x0000000080000001, 0x8000000080008008,
};

#define EACH(index, count) _Pragma("GCC unroll 25") for (int index = 0; index < (count); index++)
#define JOINED(prefix, name) prefix##_##name
#define NAMED(prefix, name) JOINED(prefix, name)

static inline uint64_t load(const uint8_t *bytes) {
  uint64_t lane;
  memcpy(&lane, bytes, sizeof lane);
  return lane;
}

static inline void store(uint8_t *bytes, uint64_t lane) { memcpy(bytes, &lane, sizeof lane); }
