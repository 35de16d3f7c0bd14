ratchets:
  typescript/ts-suppression:
    pattern: '(?://|/\*)\s*@ts-(?:ignore|nocheck)\b'
    include: '*.{ts,tsx,mts,cts}'
    message: The compiler is told to look away, so a real mistake here goes unseen.
