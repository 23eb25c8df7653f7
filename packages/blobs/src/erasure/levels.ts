/** A parent has `most` parities, less one for each threshold that its number of data children does not reach. */
interface Table {
  most: number
  thresholds: readonly number[]
}

/** Levels 1 to 3, plain and encrypted. */
const TABLES: readonly (readonly [Table, Table])[] = [
  [
    { most: 9, thresholds: [95, 69, 47, 29, 15, 6, 2] },
    { most: 9, thresholds: [47, 34, 23, 14, 7, 3] },
  ],
  [
    { most: 21, thresholds: [105, 96, 87, 78, 70, 62, 54, 47, 40, 33, 27, 21, 16, 11, 7, 4, 2] },
    { most: 21, thresholds: [52, 48, 43, 39, 35, 31, 27, 23, 20, 16, 13, 10, 8, 5, 3, 2] },
  ],
  [
    {
      most: 31,
      thresholds: [93, 88, 83, 78, 74, 69, 64, 60, 55, 51, 46, 42, 38, 34, 30, 27, 23, 20, 17, 14, 11, 9, 6, 4, 3, 2],
    },
    {
      most: 31,
      thresholds: [46, 44, 41, 39, 37, 34, 32, 30, 27, 25, 23, 21, 19, 17, 15, 13, 11, 10, 8, 7, 5, 4, 3, 2],
    },
  ],
]

/** Level 4: the parities for 1, 2, 3… plain children. An encrypted child counts as two. */
const PARANOID = [
  19, 23, 26, 29, 31, 34, 36, 38, 40, 43, 45, 47, 48, 50, 52, 54, 56, 58, 59, 61, 63, 65, 66, 68, 70, 71, 73, 75, 76,
  78, 80, 81, 83, 84, 86, 87, 89,
]

export const HIGHEST_LEVEL = 4

/** How many parities Bee gives a parent of two or more `children`, at a level from 1 to 4. */
export function parityCount(level: number, children: number, encrypted: boolean): number {
  const table = TABLES[level - 1]?.[encrypted ? 1 : 0]
  if (table) return table.most - table.thresholds.filter((threshold) => children < threshold).length
  return PARANOID[(encrypted ? 2 * Math.min(children, 18) : Math.min(children, 37)) - 1] as number
}
