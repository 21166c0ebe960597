export const commitPath = (id: number): string => `/system/repository/commits/${id}`;

export const PROMOTION_PATH = '/console/promotion';
