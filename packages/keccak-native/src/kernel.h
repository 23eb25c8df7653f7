/*
 * Keccak-256 of WIDTH short messages at once: each vector holds the same lane of WIDTH states.
 *
 * addon.c includes this file once for each instruction set, with KERNEL (the function's name), WIDTH and TARGET defined.
 * Every loop over lanes has constant bounds and is unrolled, so the tables and indexes cost nothing at run time.
 */
#define Lane NAMED(KERNEL, Lane)
#define rotate NAMED(KERNEL, rotate)
#define step NAMED(KERNEL, step)
#define INLINE static inline __attribute__((always_inline)) TARGET

typedef uint64_t Lane __attribute__((vector_size(8 * WIDTH)));

INLINE Lane rotate(Lane lane, int bits) {
#if WIDTH == 4
  /*
   * AVX2 cannot rotate, and shifts are what it runs out of first. Whole bytes can be shuffled instead, and one more bit
   * is a doubling less the sign. The empty asm keeps the compiler from turning those back into shifts.
   */
  if (bits % 8 <= 1) {
    const uint64_t order = 0x0706050403020100, next = 0x0808080808080808;
    const int whole = bits - bits % 8;
    __m256i moved = (__m256i)lane;
    if (whole > 0)
      moved = _mm256_shuffle_epi8(moved, (__m256i)((Lane){0, next, 0, next} + (order << whole | order >> (64 - whole))));
    if (bits == whole) return (Lane)moved;
    __m256i doubled = _mm256_add_epi64(moved, moved), sign = _mm256_cmpgt_epi64(_mm256_setzero_si256(), moved);
    __asm__("" : "+x"(doubled), "+x"(sign));
    return (Lane)_mm256_sub_epi64(doubled, sign);
  }
#endif
  return bits == 0 ? lane : lane << bits | lane >> (64 - bits);
}

/* One round, of which only the first `rows` rows are made. `parity` has the sums of the columns, before and after. */
INLINE void step(const Lane *restrict from, Lane *restrict to, Lane *restrict parity, int round, int rows) {
  Lane theta[5], moved[5];
  EACH(x, 5) theta[x] = parity[(x + 4) % 5] ^ rotate(parity[(x + 1) % 5], 1);
  EACH(y, 5) if (y < rows) {
    /* θ, ρ and π: lane x of the new row y comes from column x + 3y of the old row x. */
    EACH(x, 5) {
      const int column = (x + 3 * y) % 5;
      moved[x] = rotate(from[column + 5 * x] ^ theta[column], ROTATIONS[column + 5 * x]);
    }
    /* χ and ι. */
    EACH(x, 5) {
      Lane lane = moved[x] ^ (~moved[(x + 1) % 5] & moved[(x + 2) % 5]);
      if (x == 0 && y == 0) lane ^= ROUND_CONSTANTS[round];
      parity[x] = y == 0 ? lane : parity[x] ^ lane;
      to[x + 5 * y] = lane;
    }
  }
}

/* Replaces `count` messages of `length` bytes, end to end in `memory`, by their digests, in whole groups of WIDTH. */
static TARGET void KERNEL(uint8_t *memory, size_t count, size_t length) {
  const size_t whole = length / 8;
  /* Padding is a one bit right after the message, and another at the end of the block. */
  const uint64_t first_bit = (uint64_t)1 << (8 * (length % 8));

  for (size_t done = 0; done < count; done += WIDTH) {
    const uint8_t *input = memory + done * length;
    Lane state[25], other[25], parity[5];
    EACH(at, 25) state[at] = (Lane){0};
    for (size_t at = 0; at <= whole; at++) {
      Lane lane = {0};
      EACH(i, WIDTH) lane[i] = load(input + i * length + 8 * at);
      state[at] = at < whole ? lane : (lane & (first_bit - 1)) | first_bit;
    }
    state[RATE_LANES - 1] ^= (uint64_t)1 << 63;
    EACH(x, 5) parity[x] = state[x] ^ state[x + 5] ^ state[x + 10] ^ state[x + 15];

    /* Two rounds to a turn, so that both copies of the state are at fixed places. */
    _Pragma("GCC unroll 1") for (int round = 0; round < ROUNDS; round += 2) {
      step(state, other, parity, round, 5);
      if (round == ROUNDS - 2) break;
      step(other, state, parity, round + 1, 5);
    }
    /* A digest is four lanes of the first row, so the last round makes no other. */
    step(other, state, parity, ROUNDS - 1, 1);
    EACH(i, WIDTH) EACH(at, 4) store(memory + (done + i) * DIGEST_SIZE + 8 * at, state[at][i]);
  }
}

#undef Lane
#undef rotate
#undef step
#undef INLINE
#undef KERNEL
#undef WIDTH
#undef TARGET
