/** @file What holds in every form. */

export const ORGANISER_HOLDS_THE_LINKS =
  "The organiser, if it answered in others' names: it chose who is invited, holds every link, and can close the session early.";
