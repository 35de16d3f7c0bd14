import { type Written, writtenInReviews } from '../compare/excuses.js'
import type { ExcuseKind } from '../model/schema.js'
import type { GitHub } from '../repo/github/client.js'
import type { Pull } from '../repo/github/pulls.js'
import { editorOf, mayPush, type Review, reviewsOf } from '../repo/github/reviews.js'
import { remembered } from '../support/remembered.js'

/** Reads the excuses in a pull request's reviews. `doubt` costs requests, so it waits until one would count. */
export function reviewReader(
  github: GitHub,
  kinds: readonly ExcuseKind[],
): (pull: Pull) => Promise<{ excuse: Written; doubt: () => Promise<string | undefined> }[]> {
  const reviews = remembered((pull: number) => reviewsOf(github, pull))
  const pushes = remembered((person: string) => mayPush(github, person))
  const doubtOf = remembered(async (review: Review): Promise<string | undefined> => {
    const { person, official } = review
    if (person === null || !(official ?? (await pushes(person))))
      return 'does not count, because that person may not push to the repository.'
    // Anyone who may push can edit another's review, and so could put the line in a plain approval.
    const editor = (await editorOf(github, review)) ?? person
    return editor === person ? undefined : `does not count, because ${editor} edited that review.`
  })
  return async (pull) =>
    writtenInReviews(pull.hasPlainReviews ? [] : await reviews(pull.number), pull, kinds).map(
      ({ excuse, review }) => ({ excuse, doubt: () => doubtOf(review) }),
    )
}
