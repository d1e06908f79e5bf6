export const english = {
  missing: (folder: string) =>
    `There is no handout in ${folder}: it needs a folder named en or fa, with a .md file for each step.`,
  tooManySteps: (folder: string, max: number) => `${folder} has more than ${max} steps.`,
  tooLarge: (file: string, kibibytes: number) =>
    `${file} is larger than the ${kibibytes} KiB that the handout allows.`,
  outside: (file: string) => `${file} is outside the handout's folder, so it is not read.`,
  notAFile: (file: string) => `${file} is not a file.`,
  notText: (file: string) => `${file} is not a text file.`,
  notAPicture: (file: string) => `${file} is not an SVG, PNG or JPEG picture.`,
  badPicture: (step: string, cause: string) => `A picture in ${step} cannot be shown. ${cause}`,
  hidden: (file: string) => `${file} is not shown while the answers are hidden.`,
  unclosedHeader: (file: string) =>
    `${file}: the header that begins with --- has no --- to end it.`,
  badHeaderLine: (file: string, line: number) =>
    `${file}:${line}: a line of the header must begin with "part:" or "checks:".`,
  noTitle: (file: string) => `${file} must begin with its title, as in "# Count references".`,
};
