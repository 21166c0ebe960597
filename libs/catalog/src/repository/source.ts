/** A company of one log. */
export interface BundleSource {
  logId: string;
  company: string;
}

export const sourceKey = ({ logId, company }: BundleSource): string => `${logId}/${company}`.toLowerCase();
