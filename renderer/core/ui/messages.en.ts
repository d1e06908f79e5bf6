export const english = {
  cancel: 'Cancel',
  close: 'Close',
  dismiss: 'Dismiss',
  notifications: 'Notifications',
  allTabs: (strip: string) => `All tabs: ${strip}`,
  comma: ', ',
  kibibytes: 'KiB',
  mebibytes: 'MiB',
  justNow: 'just now',
  dateAndTime: (date: string, time: string) => `${date}, ${time}`,

  browse: 'Browse…',
};
